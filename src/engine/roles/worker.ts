import { Context } from '@temporalio/activity';
import { type Attempt, createComputeActivities } from '#activities/compute/index';
import { Threads } from '#activities/compute/threads';
import { NUMERICS_VERSION } from '#version';
import { computeQueue } from '#workflows/names';
import { bindActivities, lostWorkers } from './bind.js';
import { type RoleOptions, runRole } from './role.js';

interface WorkerOptions extends RoleOptions {
  slots?: number;
  /** The bytes that its threads may use together. */
  memory?: number;
}

/** How often a sample that is too large for a worker is offered to the others. */
const ATTEMPTS_TO_FIND_MEMORY = 6;

export function runWorker(options: WorkerOptions): Promise<void> {
  return runRole('worker', options, async ({ artefacts, metrics, serve }) => {
    const threads = new Threads({ slots: options.slots, bytes: options.memory });
    const { capacity } = threads;
    const { inUse } = threads.admission;
    metrics.addGauge('rvesweep_slots', 'Threads of this worker', () => capacity.slots);
    metrics.addGauge('rvesweep_slots_busy', 'Threads at work', () => inUse.slots);
    metrics.addGauge('rvesweep_admitted_bytes', 'Memory promised to work', () => inUse.bytes);
    const activities = createComputeActivities({ threads, artefacts, currentAttempt });
    try {
      const worker = {
        taskQueue: computeQueue(NUMERICS_VERSION),
        activities: bindActivities(activities, metrics),
        maxConcurrentActivityTaskExecutions: capacity.slots,
      };
      await serve(worker, capacity.slots);
    } finally {
      await threads.close();
    }
  });
}

function currentAttempt(): Attempt {
  const { cancellationSignal, info } = Context.current();
  return {
    signal: cancellationSignal,
    lostWorkers: lostWorkers(),
    isLastChance: info.attempt >= ATTEMPTS_TO_FIND_MEMORY,
  };
}
