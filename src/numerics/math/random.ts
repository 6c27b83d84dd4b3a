const WORD = 2 ** 32;
const WARM_UP_DRAWS = 8;

/**
 * A seeded stream of random numbers: Doty-Humphrey's small fast counting generator (sfc32).
 * Each list of whole-number keys, such as a seed and a candidate's number, has its own stream.
 */
export class Random {
  private first = 0;
  private second = 0;
  private third = 0;
  private counter = 1;

  constructor(...keys: number[]) {
    for (const key of keys) {
      this.absorb(key | 0);
      this.absorb(Math.floor(key / WORD) | 0);
    }
    for (let draw = 0; draw < WARM_UP_DRAWS; draw++) {
      this.uniform();
    }
  }

  /** Uniform on (0, 1): never exactly 0 or 1. */
  uniform(): number {
    const output = (this.first + this.second + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.first = this.second ^ (this.second >>> 9);
    this.second = (this.third + (this.third << 3)) | 0;
    this.third = (((this.third << 21) | (this.third >>> 11)) + output) | 0;
    return ((output >>> 0) + 0.5) / WORD;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(count * this.uniform());
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(): number {
    const length = Math.sqrt(-2 * Math.log(this.uniform()));
    return length * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Puts the items in a uniformly random order, in place. */
  shuffle<Item>(items: Item[]): Item[] {
    for (let last = items.length - 1; last > 0; last--) {
      const chosen = this.below(last + 1);
      [items[last], items[chosen]] = [items[chosen], items[last]];
    }
    return items;
  }

  /** For a kernel that continues the stream by itself. */
  state(): [first: number, second: number, third: number, counter: number] {
    return [this.first, this.second, this.third, this.counter];
  }

  private absorb(word: number): void {
    this.first = mix((this.first ^ word) + 0x9e3779b9);
    this.second = mix(this.second + this.first);
    this.third = mix(this.third + (this.second ^ word));
  }
}

/** MurmurHash3's finalizer: a one-to-one map in which every bit affects every other. */
function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
