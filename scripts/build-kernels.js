// Compiles each src/**/kernels/<name>.module.ts to dist/kernels/<name>.wasm.

import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isStale } from './stale.js';

const SUFFIX = '.module.ts';

// No relaxed SIMD: every worker must give the same bits.
const FLAGS = '--enable simd -O3 --noAssert --runtime stub --importMemory --use abort='.split(' ');

export async function buildKernels() {
  mkdirSync('dist/kernels', { recursive: true });
  const sources = readdirSync('src', { recursive: true })
    .map((path) => join('src', path))
    .filter((path) => basename(dirname(path)) === 'kernels' && statSync(path).isFile());
  for (const entry of sources.filter((path) => path.endsWith(SUFFIX))) {
    const output = `dist/kernels/${basename(entry, SUFFIX)}.wasm`;
    if (isStale(output, sources)) {
      await compile(entry, output);
    }
  }
}

async function compile(entry, output) {
  const { default: asc } = await import('assemblyscript/asc');
  const { error } = await asc.main([entry, '-o', output, ...FLAGS], { stderr: process.stderr });
  if (error) {
    throw new Error(`${entry}: ${error.message}`);
  }
}
