/** Adds in order, from zero. */
export function sumOf<Item>(items: Iterable<Item>, term: (item: Item) => number): number {
  let total = 0;
  for (const item of items) {
    total += term(item);
  }
  return total;
}

export function sum(values: Iterable<number>): number {
  return sumOf(values, (value) => value);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** To this many significant digits. */
export function roundTo(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The shortest difference that is this one but for whole periods. */
export function minimumImage(difference: number, period: number): number {
  return difference - period * Math.round(difference / period);
}
