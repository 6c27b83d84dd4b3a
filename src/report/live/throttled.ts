import { clamp } from '#numerics/math/scalars';

/** The wait after a read is this multiple of its cost, so that watching never slows a run. */
const COOLDOWN_FACTOR = 8;

/** Caches a costly read for all callers until a cooldown ends. A failure is cached like a value. */
export class Throttled<Value> {
  private latest: Promise<Value> | undefined;
  private freshUntil = 0;

  constructor(
    private readonly read: () => Promise<Value>,
    private readonly cooldownMs: { min: number; max: number },
  ) {}

  get(): Promise<Value> {
    if (this.latest === undefined || performance.now() >= this.freshUntil) {
      const started = performance.now();
      this.freshUntil = Infinity;
      this.latest = this.read().finally(() => {
        const { min, max } = this.cooldownMs;
        const now = performance.now();
        this.freshUntil = now + clamp(COOLDOWN_FACTOR * (now - started), min, max);
      });
    }
    return this.latest;
  }
}
