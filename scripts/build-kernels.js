// Compiles each src/**/kernels/<name>.module.ts to dist/kernels/<name>.wasm.

import { mkdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { filesAt } from './build-step.js';

const SUFFIX = '.module.ts';

// No relaxed SIMD: every worker must give the same bits.
const FLAGS = '--enable simd -O3 --noAssert --runtime stub --importMemory --use abort='.split(' ');

export function kernelSources() {
  return filesAt('src').filter((path) => basename(dirname(path)) === 'kernels');
}

export async function buildKernels() {
  mkdirSync('dist/kernels', { recursive: true });
  for (const entry of kernelSources().filter((path) => path.endsWith(SUFFIX))) {
    await compile(entry, `dist/kernels/${basename(entry, SUFFIX)}.wasm`);
  }
}

async function compile(entry, output) {
  const { default: asc } = await import('assemblyscript/asc');
  const { error } = await asc.main([entry, '-o', output, ...FLAGS], { stderr: process.stderr });
  if (error) {
    throw new Error(`${entry}: ${error.message}`);
  }
}
