// Binds the workflows to plain calls in this process.

import { setMaxListeners } from 'node:events';
import {
  type ComputeServices,
  createComputeActivities,
} from '../../../activities/compute/index.js';
import type { CatalogueActivities } from '../../../activities/contract.js';
import type { Host } from '../../../workflows/host.js';
import { pointWorkflow } from '../../../workflows/point.js';
import { OperationError } from '../../errors.js';
import type { Controls } from './controls.js';

interface Parts extends Omit<ComputeServices, 'currentAttempt'> {
  catalogue: CatalogueActivities;
  controls: Controls;
}

export function createHost(parts: Parts, signal = parts.controls.stopped): Host {
  const { controls } = parts;
  setMaxListeners(0, signal);
  const attempt = { signal, lostWorkers: 0, isLastChance: true };
  const compute = createComputeActivities({ ...parts, currentAttempt: () => attempt });

  /** Nothing is retried here: the first fault stops the run, which a new run then resumes. */
  const stopOnFault = <Activities extends object>(activities: Activities): Activities => {
    const guarded = Object.entries(activities).map(([name, activity]) => [
      name,
      (...args: unknown[]) =>
        activity(...args).catch((error: unknown) => {
          if (!signal.aborted) {
            controls.stop(error);
          }
          throw error;
        }),
    ]);
    return Object.fromEntries(guarded);
  };
  const guardedCompute = stopOnFault(compute);

  const host: Host = {
    catalogue: stopOnFault(parts.catalogue),
    compute: () => guardedCompute,
    async runGroup(run, group) {
      signal.throwIfAborted();
      await pointWorkflow(host, run, group);
    },
    async unlessPaused(work) {
      const untilPause = controls.untilPause();
      try {
        await work(createHost(parts, untilPause));
        return true;
      } catch (error) {
        signal.throwIfAborted();
        if (untilPause.aborted) {
          return false;
        }
        throw error;
      }
    },
    untilResumed: () => controls.untilResumed(),
    historyIsLong: () => false,
    fail(message) {
      throw new OperationError(message);
    },
  };
  return host;
}
