// Makes plain async functions into Temporal activities.

import { Context } from '@temporalio/activity';
import { ApplicationFailure, CancelledFailure } from '@temporalio/common';
import { InputError, messageOf, Refusal } from '../../errors.js';
import type { Metrics } from '../observe/metrics.js';

export const HEARTBEAT_EVERY_MS = 500;

/** What a heartbeat leaves for the next attempt. */
interface Trail {
  /** True until the attempt ends by itself, so it stays true if the worker dies. */
  isComputing: boolean;
  lostWorkers: number;
}

/** How many earlier attempts of the current activity ended with their worker. */
export function lostWorkers(): number {
  const trail: Trail | undefined = Context.current().info.heartbeatDetails;
  return (trail?.lostWorkers ?? 0) + (trail?.isComputing ? 1 : 0);
}

type Activity = (...args: unknown[]) => Promise<unknown>;

/** Told of each activity's first argument and of its retryable error, or null if it succeeded. */
export type Observer = (subject: unknown, error: unknown) => void;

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
        if (failure === error && outcome === 'failed') {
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
  const trail: Trail = { isComputing: true, lostWorkers: lostWorkers() };
  const timer = setInterval(() => context.heartbeat(trail), HEARTBEAT_EVERY_MS);
  try {
    return await work();
  } catch (error) {
    context.heartbeat({ ...trail, isComputing: false });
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
