// Live progress in a JetStream stream that keeps each campaign's latest message on each topic.
// It is advisory: nothing here throws, and losing it loses no result.

import { jetstreamManager, StorageType } from '@nats-io/jetstream';
import { type NatsConnection, nanos } from '@nats-io/transport-node';
import { digestOf } from '#spec/digest';
import type { CampaignStatus } from '#store/catalogue/status';

interface Topics {
  status: CampaignStatus;
  /** The fault that the coordinator keeps retrying, such as a full disk; null once it is over. */
  trouble: string | null;
}

/** After this long a message expires. */
const MAX_AGE_MS = 30_000;
const REQUEST_TIMEOUT_MS = 2_000;

export class ProgressStream {
  private readonly stream: string;

  constructor(
    private readonly nats: NatsConnection,
    private readonly prefix: string,
  ) {
    this.stream = `${prefix}-progress`;
  }

  async publish<Topic extends keyof Topics>(topic: Topic, campaign: string, value: Topics[Topic]) {
    const send = async () => {
      const manager = await this.manager();
      await manager.jetstream().publish(this.subject(topic, campaign), JSON.stringify(value));
    };
    // The stream lives in memory, so it is missing at first and after each restart of NATS.
    await send()
      .catch(() => this.createStream().then(send))
      .catch(() => {});
  }

  /** The last value published, with an id that differs for each message. */
  async latest<Topic extends keyof Topics>(topic: Topic, campaign: string) {
    try {
      const { streams } = await this.manager();
      const message = await streams.getMessage(this.stream, {
        last_by_subj: this.subject(topic, campaign),
      });
      return message === null
        ? undefined
        : { value: message.json<Topics[Topic]>(), id: message.timestamp };
    } catch {
      return undefined;
    }
  }

  /** A digest stands for the name, which could otherwise add tokens or wildcards. */
  private subject(topic: string, campaign: string): string {
    return `${this.prefix}.progress.${topic}.${digestOf(campaign)}`;
  }

  private manager() {
    return jetstreamManager(this.nats, { checkAPI: false, timeout: REQUEST_TIMEOUT_MS });
  }

  private async createStream(): Promise<void> {
    const { streams } = await this.manager();
    await streams.add({
      name: this.stream,
      subjects: [`${this.prefix}.progress.>`],
      storage: StorageType.Memory,
      max_msgs_per_subject: 1,
      max_age: nanos(MAX_AGE_MS),
    });
  }
}
