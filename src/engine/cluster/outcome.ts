import { setTimeout as sleep } from 'node:timers/promises';
import {
  isGrpcServiceError,
  ServiceError,
  WorkflowFailedError,
  type WorkflowHandle,
} from '@temporalio/client';
import { ApplicationFailure, CancelledFailure, TerminatedFailure } from '@temporalio/common';
import { InputError, Interruption, messageOf, OperationError } from '../../errors.js';
import type { ClusterLink } from './link.js';

const RETRY_AFTER_MS = 1_000;

/** A workflow's result, waited for through any outage of Temporal. Its failure becomes our error. */
export async function resultOf<Result>(
  link: ClusterLink,
  handle: WorkflowHandle,
  signal: AbortSignal,
) {
  for (;;) {
    try {
      return (await link.client.withAbortSignal(signal, () => handle.result())) as Result;
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof WorkflowFailedError) {
        throw explainFailure(error);
      }
      if (!(error instanceof ServiceError || isGrpcServiceError(error))) {
        throw new OperationError(
          `Temporal lost track of the workflow (${messageOf(error)}). Run the command again.`,
        );
      }
      await sleep(RETRY_AFTER_MS);
    }
  }
}

function explainFailure(failure: WorkflowFailedError): Error {
  let cause: Error = failure;
  while (cause.cause instanceof Error && !(cause instanceof ApplicationFailure)) {
    cause = cause.cause;
  }
  if (cause instanceof CancelledFailure || cause instanceof TerminatedFailure) {
    return new Interruption('The campaign was cancelled. Its results are kept.');
  }
  const isBadInput = cause instanceof ApplicationFailure && cause.type === 'InputError';
  return isBadInput ? new InputError(cause.message) : new OperationError(cause.message);
}
