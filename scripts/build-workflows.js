// Temporal runs workflows from one bundle. Making it here spares every coordinator's start.

import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isStale } from './stale.js';

const BUNDLE = 'dist/workflow-bundle.js';

export async function buildWorkflowBundle() {
  const sources = readdirSync('workflows').map((file) => `workflows/${file}`);
  if (isStale(BUNDLE, [...sources, 'package-lock.json'].filter(existsSync))) {
    const { bundleWorkflowCode, DefaultLogger } = await import('@temporalio/worker');
    const { code } = await bundleWorkflowCode({
      workflowsPath: resolve('dist/workflows/temporal.js'),
      logger: new DefaultLogger('WARN'),
    });
    writeFileSync(BUNDLE, code);
  }
}
