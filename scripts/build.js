// Brings dist/ up to date. A step whose inputs are unchanged is passed over.

import { spawnSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildKernels, kernelSources } from './build-kernels.js';
import { buildPrismaClients } from './build-prisma.js';
import { buildReport } from './build-report.js';
import { buildStep } from './build-step.js';

const SCHEMA = 'dist/campaign.schema.json';
const WORKFLOW_BUNDLE = 'dist/workflow-bundle.js';

function compileSource() {
  const compiler = ['node_modules/typescript/bin/tsc'];
  if (spawnSync(process.execPath, compiler, { stdio: 'inherit' }).status !== 0) {
    process.exit(1);
  }
  chmodSync('dist/src/cli/main.js', 0o755);
}

async function writeCampaignSchema() {
  const { campaignJsonSchema } = await import('#campaign/json-schema');
  writeFileSync(SCHEMA, `${JSON.stringify(campaignJsonSchema())}\n`);
}

/** Temporal runs workflows from one bundle. Making it here spares every coordinator's start. */
async function bundleWorkflows() {
  const { bundleWorkflowCode, DefaultLogger } = await import('@temporalio/worker');
  const { code } = await bundleWorkflowCode({
    workflowsPath: resolve('dist/workflows/temporal.js'),
    logger: new DefaultLogger('WARN'),
  });
  writeFileSync(WORKFLOW_BUNDLE, code);
}

await buildStep('kernels', { inputs: kernelSources(), outputs: ['dist/kernels'] }, buildKernels);
await buildStep(
  'prisma',
  { inputs: ['schema.prisma'], outputs: ['src/store/generated'] },
  buildPrismaClients,
);
await buildStep(
  'source',
  {
    inputs: ['src', 'activities', 'workflows'],
    outputs: ['dist/src', 'dist/activities', 'dist/workflows', 'dist/report', SCHEMA],
  },
  async () => {
    compileSource();
    await buildReport();
    await writeCampaignSchema();
  },
);
await buildStep(
  'workflows',
  { inputs: ['workflows'], outputs: [WORKFLOW_BUNDLE] },
  bundleWorkflows,
);
