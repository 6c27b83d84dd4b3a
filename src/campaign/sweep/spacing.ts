// The numbers of a range, free of rounding dust: 0.15, never 0.15000000000000002.

export interface Span {
  from: number;
  to: number;
  isLog: boolean;
  isWhole: boolean;
}

/** Results are keyed by value, so values are cut to digits that every spelling agrees on. */
const DIGITS = 12;

export function steppedValues(span: Span, step: number, count: number): number[] {
  const stride = step * Math.sign(span.to - span.from);
  return Array.from({ length: count }, (_, index) => clean(span.from + index * stride, span));
}

/** Both ends and even steps between. Whole numbers that round to the same value count once. */
export function spreadValues(span: Span, count: number): number[] {
  const valueAt = (index: number) => clean(interpolate(span, index / Math.max(1, count - 1)), span);
  return [...new Set(Array.from({ length: count }, (_, index) => valueAt(index)))];
}

/** Each whole number takes an equal part of a linear range, the two ends included. */
export function drawnValue(span: Span, position: number): number {
  const margin = span.isWhole && !span.isLog ? 0.5 * Math.sign(span.to - span.from) : 0;
  const widened = { ...span, from: span.from - margin, to: span.to + margin };
  return clean(interpolate(widened, position), span);
}

function interpolate({ from, to, isLog }: Span, position: number): number {
  return isLog ? from * (to / from) ** position : from + (to - from) * position;
}

/** Rounds away the dust of arithmetic, which near a crossing of zero is large beside the value. */
function clean(value: number, { from, to, isLog, isWhole }: Span): number {
  if (isWhole) {
    return Math.round(value) + 0;
  }
  const scale = isLog ? Math.abs(value) : Math.max(Math.abs(from), Math.abs(to));
  const end = [from, to].find((candidate) => Math.abs(value - candidate) <= 1e-14 * scale);
  const lostDigits = Math.floor(Math.log10(scale)) - Math.floor(Math.log10(Math.abs(value)));
  const digits = Math.min(DIGITS, DIGITS + 2 - lostDigits);
  return end ?? (digits >= 1 ? Number(value.toPrecision(digits)) : 0);
}
