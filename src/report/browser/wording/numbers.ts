// Numbers as a reader of papers expects them.

import { roundTo } from '#numerics/math/scalars';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const WHOLE_NUMBERS = new Intl.NumberFormat('en-US');

export function powerOfTen(exponent: number): string {
  const raised = String(exponent).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${raised.replace('-', '⁻')}`;
}

export function typesetNumber(value: number, digits = 4): string {
  const rounded = roundTo(value, digits);
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-4 && size < 1e7)) {
    return withMinus(String(rounded));
  }
  const [mantissa, exponent] = rounded.toExponential().split('e');
  return `${withMinus(mantissa)}×${powerOfTen(Number(exponent))}`;
}

/** The mean to the decimal place of its interval's second digit, as in `104.23 ± 0.18`. */
export function formatEstimate(mean: number, halfWidth: number | null): string {
  if (!halfWidth || halfWidth < 1e-5 * Math.abs(mean)) {
    const isPlain = Math.abs(mean) >= 1e-4 && Math.abs(mean) < 1e5;
    return isPlain ? withMinus(mean.toPrecision(5)) : typesetNumber(mean, 5);
  }
  const decimals = 1 - Math.floor(Math.log10(roundTo(halfWidth, 2)));
  if (decimals > 8) {
    return `${typesetNumber(mean)} ± ${typesetNumber(halfWidth, 2)}`;
  }
  return [mean, halfWidth].map((value) => formatFixed(value, Math.max(decimals, 0))).join(' ± ');
}

/** What rounds to zero has no sign. */
export function formatFixed(value: number, decimals: number): string {
  return withMinus(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''));
}

export function formatPercent(share: number, digits = 2): string {
  return `${typesetNumber(100 * share, digits)}\u00a0%`;
}

export function formatWhole(count: number): string {
  return WHOLE_NUMBERS.format(count);
}

export function pluralize(count: number, noun: string): string {
  return `${formatWhole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatList(items: string[]): string {
  return new Intl.ListFormat('en-GB').format(items);
}

/** The least and the greatest of the values that are numbers. */
export function extentOf(values: Iterable<unknown>): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (typeof value === 'number') {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }
  return [least, greatest];
}

function withMinus(text: string): string {
  return text.replace('-', '−');
}
