import type { NatsConnection } from '@nats-io/transport-node';
import { Client, Connection } from '@temporalio/client';
import type { Artefacts } from '../../store/artefacts/artefacts.js';
import { natsArtefacts } from '../../store/artefacts/nats.js';
import { connectNats, natsPrefix } from './nats.js';
import { Progress } from './progress.js';
import { RollCall } from './roll-call.js';
import { temporalSettings, temporalUnreachable } from './temporal.js';

const ANSWER_WITHIN_MS = 4_000;

/** A client's connections to the cluster. */
export class ClusterLink {
  readonly artefacts: Artefacts;
  readonly progress: Progress;
  readonly rollCall: RollCall;

  private constructor(
    readonly client: Client,
    private readonly connection: Connection,
    private readonly nats: NatsConnection,
  ) {
    const prefix = natsPrefix(client.options.namespace);
    this.artefacts = natsArtefacts(nats, prefix);
    this.progress = new Progress(nats, prefix);
    this.rollCall = new RollCall(nats, prefix);
  }

  static async open(): Promise<ClusterLink> {
    const { connection: options, namespace } = temporalSettings();
    const connection = Connection.lazy({
      ...options,
      // gRPC would otherwise wait up to two minutes before it tries a restarted server again.
      channelArgs: { 'grpc.max_reconnect_backoff_ms': 2_000 },
    });
    try {
      await pingTemporal(connection, namespace);
      return new ClusterLink(
        new Client({ connection, namespace }),
        connection,
        await connectNats(),
      );
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  pingTemporal(): Promise<void> {
    return pingTemporal(this.connection, this.client.options.namespace);
  }

  isNatsUp(): Promise<boolean> {
    return this.nats.rtt().then(
      () => true,
      () => false,
    );
  }

  async close(): Promise<void> {
    this.rollCall.close();
    await Promise.all([this.nats.close(), this.connection.close()]);
  }
}

async function pingTemporal(connection: Connection, namespace: string): Promise<void> {
  try {
    await connection.withDeadline(Date.now() + ANSWER_WITHIN_MS, () =>
      connection.workflowService.describeNamespace({ namespace }),
    );
  } catch (error) {
    throw temporalUnreachable(error);
  }
}
