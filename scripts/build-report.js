// Bundles the report's browser code with its libraries, which the installed package does not have.

import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'dist/report';

export async function buildReport() {
  const { metafile } = await build({
    entryPoints: { main: 'dist/src/report/browser/main.js', style: 'src/report/browser/style.css' },
    outdir: FOLDER,
    bundle: true,
    minify: true,
    target: 'es2022',
    legalComments: 'none',
    metafile: true,
  });
  const script = `${FOLDER}/main.js`;
  const code = licenceNotices(metafile.outputs[script].inputs) + readFileSync(script, 'utf8');
  if (/<\/script|<!--/i.test(code)) {
    throw new Error(`${script} holds text that would end its <script> element.`);
  }
  writeFileSync(script, code);
  // The compiler's copy of the browser code imports those libraries, and nothing runs it.
  rmSync('dist/src/report/browser', { recursive: true, force: true });
}

/** One comment with the licence of every package that has code in the bundle. */
function licenceNotices(inputs) {
  const used = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  const folders = new Set(used.map((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]));
  const notices = [...folders].filter(Boolean).map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (file === undefined) {
      throw new Error(`${name} has no licence file to put into the report.`);
    }
    return `${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8').trim()}`;
  });
  // A browser turns CR LF into LF before it checks the script's digest.
  const text = notices.sort().join('\n\n---\n\n').replaceAll('\r', '').replaceAll('*/', '* /');
  return `/*! This script contains the following libraries.\n\n${text}\n*/\n`;
}
