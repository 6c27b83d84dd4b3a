import { copyFileSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, startProgram, writeInput } from '#test/support/cli';
import { ROOT } from '#test/support/outside';

/** Lints a project whose files each import a type from the given specifier. */
function lint(imports) {
  const cwd = scratchFolder();
  copyFileSync(join(ROOT, 'package.json'), join(cwd, 'package.json'));
  for (const file of [...Object.keys(imports), 'activities/a.ts', 'workflows/a.ts']) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeInput(cwd, file, file in imports ? `import type { A } from '${imports[file]}';` : '');
  }
  return startProgram(process.execPath, [join(ROOT, 'scripts/lint-imports.js')], { cwd }).ended;
}

test('imports that lead down the layers pass', async () => {
  const imports = { 'src/cli/a.ts': '#activities/a', 'src/spec/x/a.ts': '../y/a.js' };
  expect(await lint(imports)).toMatchObject({ status: 0 });
});

test.each([
  [/src\/campaign lies above src\/analyses/, { 'src/analyses/a.ts': '#campaign/load' }],
  [/mesh lies above .*geometry/, { 'src/numerics/geometry/a.ts': '#numerics/mesh/a' }],
  [/Use its subpath name/, { 'src/cli/a.ts': '../spec/point.js' }],
  [/Use its subpath name/, { 'src/cli/x/y/a.ts': '../../a.js' }],
  [/is in no layer/, { 'src/utilities/a.ts': '#errors' }],
  [/circle: \S+a.ts → \S+b.ts → /, { 'src/cli/a.ts': './b.js', 'src/cli/b.ts': '#cli/a' }],
  [/circle: \S+x\/ → \S+y\/ → /, { 'src/cli/x/a.ts': '../y/b.js', 'src/cli/y/z/c.ts': '#cli/x/d' }],
])('the linter says %s', async (message, imports) => {
  expect(await lint(imports)).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
});
