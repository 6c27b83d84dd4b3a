import { setTimeout as sleep } from 'node:timers/promises';
import type { NatsConnection } from '@nats-io/transport-node';
import {
  Client,
  Connection,
  isGrpcServiceError,
  ServiceError,
  WorkflowFailedError,
  type WorkflowHandle,
} from '@temporalio/client';
import { ApplicationFailure, CancelledFailure, TerminatedFailure } from '@temporalio/common';
import { InputError, Interruption, messageOf, OperationError } from '#errors';
import type { Artefacts } from '#store/artefacts/artefacts';
import { natsArtefacts } from '#store/artefacts/nats';
import { Discovery, type Instance } from './discovery.js';
import { connectNats, natsPrefix, natsUnreachable } from './nats.js';
import { ProgressStream } from './progress.js';
import { temporalSettings, temporalUnreachable } from './temporal.js';

export const NO_COORDINATOR = 'No coordinator is polling. Start one with "rvesweep coordinator".';
const NO_WORKER = 'No worker is polling. Start one with "rvesweep worker".';

const PING_TIMEOUT_MS = 4_000;
const RETRY_AFTER_MS = 1_000;

/** A client's connections to the cluster. */
export class ClusterLink {
  readonly artefacts: Artefacts;
  readonly progress: ProgressStream;
  readonly discovery: Discovery;

  private constructor(
    readonly client: Client,
    private readonly nats: NatsConnection,
  ) {
    const prefix = natsPrefix(client.options.namespace);
    this.artefacts = natsArtefacts(nats, prefix);
    this.progress = new ProgressStream(nats, prefix);
    this.discovery = new Discovery(nats, prefix);
  }

  static async open(): Promise<ClusterLink> {
    const { connection: options, namespace } = temporalSettings();
    const connection = Connection.lazy({
      ...options,
      // gRPC would otherwise wait up to two minutes before it tries a restarted server again.
      channelArgs: { 'grpc.max_reconnect_backoff_ms': 2_000 },
    });
    try {
      const client = new Client({ connection, namespace });
      await pingTemporal(client);
      return new ClusterLink(client, await connectNats());
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  /** What keeps a campaign from going on, each with the command that fixes it. */
  async findFaults(campaign: string): Promise<string[]> {
    const { client, discovery } = this;
    const faults: string[] = [];
    await pingTemporal(client).catch(() => faults.push(temporalUnreachable().message));
    try {
      await this.nats.rtt();
    } catch {
      discovery.restart();
      return [...faults, natsUnreachable().message];
    }
    const trouble = await this.progress.latest('trouble', campaign);
    if (trouble?.value) {
      faults.push(`The coordinator keeps trying: ${trouble.value}`);
    }
    const coordinator = await discovery.find('coordinator');
    if (coordinator === undefined) {
      faults.push(NO_COORDINATOR);
    }
    if ((await discovery.find('worker', coordinator?.numerics)) === undefined) {
      const [worker] = discovery.instances('worker');
      faults.push(coordinator && worker ? otherNumerics(worker, coordinator) : NO_WORKER);
    }
    return faults;
  }

  /** Waits for a workflow's result through any outage of Temporal. A failure becomes our error. */
  async resultOf<Result>(handle: WorkflowHandle, signal: AbortSignal): Promise<Result> {
    for (;;) {
      try {
        return await this.client.withAbortSignal(signal, () => handle.result());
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

  async close(): Promise<void> {
    this.discovery.close();
    await Promise.all([this.nats.close(), this.client.connection.close()]);
  }
}

async function pingTemporal({ connection, options }: Client): Promise<void> {
  try {
    await connection.withDeadline(Date.now() + PING_TIMEOUT_MS, () =>
      connection.workflowService.describeNamespace({ namespace: options.namespace }),
    );
  } catch (error) {
    throw temporalUnreachable(error);
  }
}

function otherNumerics(worker: Instance, coordinator: Instance): string {
  return `No worker is polling for this campaign: the workers have version ${worker.numerics} of the numerics and the coordinator has version ${coordinator.numerics}. Start "rvesweep worker" from release ${coordinator.version}.`;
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
