import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { temporal } from '@temporalio/proto';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { ROOT } from '#test/support/outside';

export const { History } = temporal.api.history.v1;
export const STORED = join(ROOT, 'test/workflows/histories');
export const BUNDLE = readFileSync(join(ROOT, 'dist/workflow-bundle.js'), 'utf8');

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} } },
});

export function storedHistories() {
  return readdirSync(STORED).flatMap((file) =>
    JSON.parse(gunzipSync(readFileSync(join(STORED, file))).toString()),
  );
}

/** The workflows whose history the code does not reproduce. */
export async function strandedBy(code, stored) {
  const histories = stored.map(({ workflowId, history }) => ({
    workflowId,
    history: History.decode(Buffer.from(history, 'base64')),
  }));
  const stranded = [];
  for await (const { workflowId, error } of Worker.runReplayHistories(
    { workflowBundle: { code } },
    histories,
  )) {
    stranded.push(...(error ? [`${workflowId}: ${error.message}`] : []));
  }
  return stranded;
}
