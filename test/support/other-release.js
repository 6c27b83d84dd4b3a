import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './cli.js';
import { ROOT } from './outside.js';

/** The command of a copy of this release that claims other versions, given by their constants. */
export function otherRelease(versions) {
  const folder = scratchFolder();
  cpSync(join(ROOT, 'dist'), join(folder, 'dist'), { recursive: true });
  cpSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
  for (const shared of ['node_modules', 'infra']) {
    symlinkSync(join(ROOT, shared), join(folder, shared));
  }
  const file = join(folder, 'dist/src/version.js');
  const code = readFileSync(file, 'utf8').replace(/(\w+_VERSION) = \d+/g, (statement, constant) =>
    constant in versions ? `${constant} = ${versions[constant]}` : statement,
  );
  writeFileSync(file, code);
  return join(folder, 'dist/src/cli/main.js');
}
