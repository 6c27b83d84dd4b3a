export interface Capacity {
  slots: number;
  bytes: number;
}

interface Waiter {
  bytes: number;
  admit(): void;
}

/** Lets work in while a slot and its memory are free, in order of arrival, urgent work first. */
export class Admission {
  private readonly used: Capacity = { slots: 0, bytes: 0 };
  private readonly urgent = new Set<Waiter>();
  private readonly ordinary = new Set<Waiter>();

  constructor(private readonly capacity: Capacity) {}

  get inUse(): Readonly<Capacity> {
    return this.used;
  }

  async run<Result>(
    { bytes, isUrgent, signal }: { bytes: number; isUrgent: boolean; signal: AbortSignal },
    work: () => Promise<Result>,
  ): Promise<Result> {
    await this.enter(isUrgent ? this.urgent : this.ordinary, bytes, signal);
    try {
      return await work();
    } finally {
      this.used.slots -= 1;
      this.used.bytes -= bytes;
      this.admitWaiting();
    }
  }

  private enter(line: Set<Waiter>, bytes: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const leave = () => {
        line.delete(waiter);
        reject(signal.reason);
        queueMicrotask(() => this.admitWaiting());
      };
      const admit = () => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      const waiter = { bytes, admit };
      signal.addEventListener('abort', leave, { once: true });
      line.add(waiter);
      this.admitWaiting();
    });
  }

  /** Nothing overtakes the head of the line, or small work could starve a large sample. */
  private admitWaiting(): void {
    for (const line of [this.urgent, this.ordinary]) {
      for (const waiter of line) {
        const fits = this.used.slots === 0 || this.used.bytes + waiter.bytes <= this.capacity.bytes;
        if (this.used.slots >= this.capacity.slots || !fits) {
          return;
        }
        this.used.slots += 1;
        this.used.bytes += waiter.bytes;
        line.delete(waiter);
        waiter.admit();
      }
    }
  }
}
