export interface Capacity {
  slots: number;
  bytes: number;
}

interface Waiter {
  bytes: number;
  admit(): void;
}

/** Admission control: work starts when a slot and its memory are free, in order, urgent first. */
export class Admission {
  readonly inUse: Capacity = { slots: 0, bytes: 0 };
  private readonly urgent = new Set<Waiter>();
  private readonly ordinary = new Set<Waiter>();

  constructor(private readonly capacity: Capacity) {}

  async run<Result>(
    { bytes, isUrgent, signal }: { bytes: number; isUrgent: boolean; signal: AbortSignal },
    work: () => Promise<Result>,
  ): Promise<Result> {
    await this.enter(isUrgent ? this.urgent : this.ordinary, bytes, signal);
    try {
      return await work();
    } finally {
      this.inUse.slots -= 1;
      this.inUse.bytes -= bytes;
      this.admitWaiting();
    }
  }

  private enter(queue: Set<Waiter>, bytes: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const leave = () => {
        queue.delete(waiter);
        reject(signal.reason);
        queueMicrotask(() => this.admitWaiting());
      };
      const admit = () => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      const waiter = { bytes, admit };
      signal.addEventListener('abort', leave, { once: true });
      queue.add(waiter);
      this.admitWaiting();
    });
  }

  /** Nothing overtakes the head of the queue, or small work could starve a large sample. */
  private admitWaiting(): void {
    const { inUse, capacity } = this;
    for (const queue of [this.urgent, this.ordinary]) {
      for (const waiter of queue) {
        const fits = inUse.slots === 0 || inUse.bytes + waiter.bytes <= capacity.bytes;
        if (inUse.slots >= capacity.slots || !fits) {
          return;
        }
        inUse.slots += 1;
        inUse.bytes += waiter.bytes;
        queue.delete(waiter);
        waiter.admit();
      }
    }
  }
}
