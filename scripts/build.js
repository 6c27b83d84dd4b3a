import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { buildKernels } from './build-kernels.js';
import { buildPrismaClients } from './build-prisma.js';
import { buildReport } from './build-report.js';
import { buildWorkflowBundle } from './build-workflows.js';

await buildKernels();
buildPrismaClients();
const compiler = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], {
  stdio: 'inherit',
});
if (compiler.status !== 0) {
  process.exit(1);
}
chmodSync('dist/src/cli/main.js', 0o755);
await buildWorkflowBundle();
await buildReport();
await import('./build-schema.js');
