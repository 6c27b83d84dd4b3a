/** Looking must never slow a run, so the rest after a reading grows with what it cost. */
const REST_PER_WORK = 8;

/** A costly reading that all who ask share. A failure is kept as long as a value is. */
export class Throttled<Value> {
  private latest: Promise<Value> | undefined;
  private freshUntil = 0;

  constructor(
    private readonly read: () => Promise<Value>,
    private readonly leastRestMs: number,
    private readonly mostRestMs = Infinity,
  ) {}

  get(): Promise<Value> {
    if (this.latest === undefined || performance.now() >= this.freshUntil) {
      const started = performance.now();
      this.freshUntil = Infinity;
      this.latest = this.read().finally(() => {
        const rest = Math.max(this.leastRestMs, REST_PER_WORK * (performance.now() - started));
        this.freshUntil = performance.now() + Math.min(rest, this.mostRestMs);
      });
    }
    return this.latest;
  }
}
