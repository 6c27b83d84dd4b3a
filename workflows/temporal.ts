// Binds the workflows to Temporal. Running campaigns replay this code: a change to the order or
// kind of its commands needs `patched()`, and the stored histories in the tests will say so.

import {
  ActivityCancellationType,
  ApplicationFailure,
  CancellationScope,
  condition,
  continueAsNew,
  defineSignal,
  executeChild,
  isCancellation,
  proxyActivities,
  rootCause,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type {
  AdminActivities,
  AdminRequest,
  CatalogueActivities,
  ComputeActivities,
  PayloadRef,
  Run,
  RunResult,
} from './activities.js';
import { type CampaignState, type CampaignStep, campaignWorkflow } from './campaign.js';
import type { Host } from './host.js';
import { computeQueue, PAUSE_SIGNAL } from './names.js';
import { pointWorkflow } from './point.js';

/** When to continue as new. A further round, 600 tasks of 12 events, stays under 10,000. */
const LONG_HISTORY = { events: 1_500, bytes: 4_000_000 };

// Faults of the infrastructure are retried without end. Heartbeats, not the time limit, detect a
// dead worker.
const RETRY_FOREVER = {
  startToCloseTimeout: '30 days',
  heartbeatTimeout: '10 seconds',
  retry: { initialInterval: '500 ms', maximumInterval: '15 seconds' },
} as const;

const catalogue = proxyActivities<CatalogueActivities>({
  ...RETRY_FOREVER,
  // So that nothing is recorded after a campaign shows as paused or cancelled.
  cancellationType: ActivityCancellationType.WAIT_CANCELLATION_COMPLETED,
});

const admin = proxyActivities<AdminActivities>({ ...RETRY_FOREVER, retry: { maximumAttempts: 2 } });

function compute({ numerics }: Run): ComputeActivities {
  const options = {
    ...RETRY_FOREVER,
    taskQueue: computeQueue(numerics),
    cancellationType: ActivityCancellationType.TRY_CANCEL,
  };
  const { screen, homogenize } = proxyActivities<ComputeActivities>(options);
  // Meshing yields to solving, so that few meshes wait in the object store.
  const { mesh } = proxyActivities<ComputeActivities>({ ...options, priority: { priorityKey: 4 } });
  return { screen, mesh, homogenize };
}

function createHost(isPaused: () => boolean): Host {
  const host: Host = {
    catalogue,
    compute,
    runGroup: (run, group) =>
      executeChild(points, {
        args: [run, group],
        workflowId: `${workflowInfo().workflowId}/${run.id}/${group}`,
      }),
    unlessPaused: (work) => unlessPaused(host, isPaused, work),
    untilResumed: () => condition(() => !isPaused()),
    historyIsLong() {
      const { historyLength, historySize } = workflowInfo();
      return historyLength > LONG_HISTORY.events || historySize > LONG_HISTORY.bytes;
    },
    fail(message) {
      throw ApplicationFailure.nonRetryable(message, 'OperationError');
    },
  };
  return host;
}

async function unlessPaused(
  host: Host,
  isPaused: () => boolean,
  work: (host: Host) => Promise<void>,
) {
  const scope = new CancellationScope();
  let hasEnded = false;
  let failure: unknown;
  // Noted here, so that one group's failure cancels the others at once.
  const runGroup: Host['runGroup'] = (run, group) =>
    host.runGroup(run, group).catch((error) => {
      failure ??= error;
      throw error;
    });
  const working = scope
    .run(() => work({ ...host, runGroup }))
    .then(
      () => true,
      () => false,
    );
  working.then(() => {
    hasEnded = true;
  });
  await condition(() => hasEnded || failure !== undefined || isPaused()).finally(async () => {
    scope.cancel();
    await working;
  });
  if (failure !== undefined && !isCancellation(failure)) {
    throw failure;
  }
  return working;
}

// The workflow types. Temporal knows them by these names.

export async function campaign(state: CampaignState, wasPaused = false): Promise<RunResult> {
  let isPaused = wasPaused;
  setHandler(defineSignal<[boolean]>(PAUSE_SIGNAL), (wanted) => {
    isPaused = wanted;
  });
  let step: CampaignStep;
  try {
    step = await campaignWorkflow(
      createHost(() => isPaused),
      state,
    );
  } catch (error) {
    const run =
      'run' in state ? state.run : { name: state.submission.name, id: state.submission.runId };
    await CancellationScope.nonCancellable(() =>
      isCancellation(error)
        ? catalogue.setState(run, 'cancelled')
        : catalogue.setState(run, 'failed', rootCause(error)),
    );
    throw error;
  }
  return 'result' in step
    ? step.result
    : continueAsNew<typeof campaign>(step.continueWith, isPaused);
}

export async function points(run: Run, group: number): Promise<void> {
  const isComplete = await pointWorkflow(
    createHost(() => false),
    run,
    group,
  );
  if (!isComplete) {
    await continueAsNew<typeof points>(run, group);
  }
}

/** A call of the `CampaignAdmin` on the coordinator, for a client that has no catalogue. */
export function request(adminRequest: AdminRequest): Promise<PayloadRef> {
  return admin.answer(adminRequest);
}
