// Makes plain async functions into Temporal activities.

import { Context } from '@temporalio/activity';
import { ApplicationFailure, CancelledFailure } from '@temporalio/common';
import { InputError, messageOf, Refusal } from '#errors';
import type { Metrics } from './metrics.js';

export const HEARTBEAT_EVERY_MS = 500;

/** Temporal hands an attempt's last heartbeat details to the next attempt. */
interface HeartbeatDetails {
  /** True until the attempt ends by itself, so it stays true if the worker dies. */
  isComputing: boolean;
  lostWorkers: number;
}

/** How many earlier attempts of the current activity ended with their worker. */
export function lostWorkers(): number {
  const details: HeartbeatDetails | undefined = Context.current().info.heartbeatDetails;
  return (details?.lostWorkers ?? 0) + (details?.isComputing ? 1 : 0);
}

type Activity = (...args: unknown[]) => Promise<unknown>;

/** Called after each activity with its first argument, and its retryable error or else null. */
export type Observer = (firstArgument: unknown, error: unknown) => void;

export function bindActivities(activities: object, metrics: Metrics, observe?: Observer) {
  const bound: Record<string, Activity> = {};
  for (const [name, activity] of Object.entries(activities) as [string, Activity][]) {
    bound[name] = async (...args) => {
      const started = performance.now();
      let outcome = 'completed';
      try {
        const result = await withHeartbeats(() => activity(...args));
        observe?.(args[0], null);
        return result;
      } catch (error) {
        const failure = toFailure(error);
        outcome = failure instanceof CancelledFailure ? 'cancelled' : 'failed';
        const isRetried = failure === error && outcome === 'failed';
        if (isRetried) {
          observe?.(args[0], error);
        }
        throw failure;
      } finally {
        metrics.countActivity(name, outcome, (performance.now() - started) / 1000);
      }
    };
  }
  return bound;
}

/** The work is on another thread or waits for I/O, so this thread is free to heartbeat. */
async function withHeartbeats(work: () => Promise<unknown>): Promise<unknown> {
  const context = Context.current();
  const details: HeartbeatDetails = { isComputing: true, lostWorkers: lostWorkers() };
  const timer = setInterval(() => context.heartbeat(details), HEARTBEAT_EVERY_MS);
  try {
    return await work();
  } catch (error) {
    context.heartbeat({ ...details, isComputing: false });
    throw error;
  } finally {
    clearInterval(timer);
  }
}

function toFailure(error: unknown): unknown {
  if (error instanceof InputError || error instanceof Refusal) {
    return ApplicationFailure.nonRetryable(error.message, error.name);
  }
  // A draining worker's work was not cancelled by the campaign: another worker must take it.
  if (error instanceof CancelledFailure && Context.current().cancellationDetails?.workerShutdown) {
    return ApplicationFailure.retryable(`The worker is shutting down (${messageOf(error)})`);
  }
  return error;
}
