import { spawnSync } from 'node:child_process';
import { buildKernels } from './build-kernels.js';

await buildKernels();
const compiler = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], {
  stdio: 'inherit',
});
process.exitCode = compiler.status ?? 1;
