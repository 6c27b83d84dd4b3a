// Checks the imports of the source under the working folder, type imports included: they follow
// the layers, and no files or neighbouring folders form a circle. Biome cannot do this, since it
// follows a subpath import into dist/.

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { filesAt } from './build-step.js';

/** A layer imports only from those after it. */
const LAYERS = [
  'src/index.ts',
  'src/cli',
  'src/engine',
  'workflows',
  'activities',
  'src/report',
  'src/operations',
  'src/tables',
  'src/campaign',
  'src/store',
  'src/sample',
  'src/summary',
  'src/analyses',
  'src/spec',
  'src/formats',
  'src/numerics/meanfield',
  'src/numerics/solvers',
  'src/numerics/mesh',
  'src/numerics/packing',
  'src/numerics/geometry',
  'src/numerics/materials',
  'src/numerics/statistics',
  'src/numerics/math',
  'src/numerics/wasm.ts',
  'src/secrets.ts',
  'src/table.ts',
  'src/version.ts',
  'src/errors.ts',
];

const GENERATED = 'src/store/generated/';
const OWN_IMPORT = /\b(?:from|import)\s*\(?'([.#][^']*)'/g;

const subpaths = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).imports);

function sourceFiles() {
  return filesAt('src', 'workflows', 'activities')
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /\.c?ts$/.test(file) && !file.startsWith(GENERATED));
}

/** The source file that a specifier means. The kernels write theirs without an ending. */
function resolve(importer, specifier) {
  let path = posix.join(posix.dirname(importer), specifier);
  for (const [name, target] of subpaths) {
    const prefix = name.replace('*', '');
    if (name.endsWith('*') ? specifier.startsWith(prefix) : specifier === name) {
      path = posix.normalize(target.replace('*', specifier.slice(prefix.length)));
    }
  }
  return `${path.replace(/^dist\//, '').replace(/\.js$/, '')}.ts`;
}

function importsOf(file) {
  return [...readFileSync(file, 'utf8').matchAll(OWN_IMPORT)]
    .map(([, specifier]) => ({ file, specifier, target: resolve(file, specifier) }))
    .filter(({ target }) => !target.startsWith(GENERATED));
}

function layerOf(file) {
  return LAYERS.findIndex((layer) => file === layer || file.startsWith(`${layer}/`));
}

function* layerFaults(files, imports) {
  for (const file of files.filter((file) => layerOf(file) < 0)) {
    yield `${file} is in no layer. Give its folder a place in scripts/lint-imports.js.`;
  }
  for (const { file, specifier, target } of imports) {
    const [own, other] = [layerOf(file), layerOf(target)];
    if (other >= 0 && other < own) {
      yield `${file} imports ${target}, but ${LAYERS[other]} lies above ${LAYERS[own]}.`;
    } else if (specifier.startsWith('../../') || (other !== own && specifier.startsWith('.'))) {
      yield `${file} imports '${specifier}'. Use its subpath name, which starts with #.`;
    }
  }
}

/** The two neighbouring folders that an import leads between, if it does. */
function foldersBetween({ file, target }) {
  const [from, to] = [file, target].map((path) => posix.dirname(path).split('/'));
  const fork = from.findIndex((name, depth) => name !== to[depth]);
  if (fork < 0 || fork >= to.length) {
    return [];
  }
  const pair = [from, to].map((names) => `${names.slice(0, fork + 1).join('/')}/`);
  // The layers order what lies at the top, where src/ is both above and below activities/.
  return fork === 0 ? [] : [pair];
}

/** One message for each edge that closes a circle, by depth-first search. */
function circleFaults(edges) {
  const successors = new Map();
  for (const [from, to] of edges) {
    successors.set(from, (successors.get(from) ?? new Set()).add(to));
  }
  const faults = [];
  const visited = new Set();
  function visit(node, path) {
    if (path.includes(node)) {
      faults.push(`A circle: ${[...path.slice(path.indexOf(node)), node].join(' → ')}`);
    } else if (!visited.has(node)) {
      visited.add(node);
      for (const next of successors.get(node) ?? []) {
        visit(next, [...path, node]);
      }
    }
  }
  for (const node of successors.keys()) {
    visit(node, []);
  }
  return faults;
}

const files = sourceFiles();
const imports = files.flatMap(importsOf);
const faults = [
  ...layerFaults(files, imports),
  ...circleFaults(imports.map(({ file, target }) => [file, target])),
  ...circleFaults(imports.flatMap(foldersBetween)),
];
console.log(faults.join('\n') || `Checked ${imports.length} imports in ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
