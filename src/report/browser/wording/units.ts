// The unit in which a quantity's values read best.

import type { Quantity } from '#report/data';
import { extentOf, formatEstimate, powerOfTen } from './numbers.js';

export interface Unit {
  /** Empty for a pure number. */
  symbol: string;
  /** In SI. */
  size: number;
}

/** Stands for `Pa` in a campaign whose moduli were typed without a unit. */
export const AS_TYPED = 'unit as typed';

type Multiple = [least: number, symbol: string, size: number];

/** The first whose least value is reached applies. */
const MULTIPLES: Record<string, Multiple[]> = {
  Pa: [
    [1e9, 'GPa', 1e9],
    [1e5, 'MPa', 1e6],
    [1e3, 'kPa', 1e3],
  ],
  '1/Pa': [[0, '1/MPa', 1e-6]],
  '1/K': [[0, '10⁻⁶/K', 1e-6]],
  'A/m': [[1e3, 'kA/m', 1e3]],
  m: [
    [1, 'm', 1],
    [1e-3, 'mm', 1e-3],
    [1e-6, 'µm', 1e-6],
    [0, 'nm', 1e-9],
  ],
  '%': [[0, '%', 1e-2]],
  strain: [
    [2e-3, '%', 1e-2],
    [0, '10⁻⁶', 1e-6],
  ],
};

export function unitFor({ name, unit }: Quantity, values: Iterable<unknown>): Unit {
  const [least, greatest] = extentOf(values);
  const largest = least <= greatest ? Math.max(-least, greatest) : 0;
  const isStrain = unit === '1' && /strain/i.test(name);
  const multiple = MULTIPLES[isStrain ? 'strain' : unit]?.find(([from]) => largest >= from);
  if (multiple !== undefined) {
    return { symbol: multiple[1], size: multiple[2] };
  }
  const symbol = unit === '1' ? '' : unit;
  if (largest === 0 || (largest >= 1e-3 && largest < 1e6) || name === 'seed') {
    return { symbol, size: 1 };
  }
  const exponent = 3 * Math.floor(Math.log10(largest) / 3);
  return { symbol: `${powerOfTen(exponent)} ${symbol}`.trim(), size: 10 ** exponent };
}

/** The heading of an axis or a column, such as `Shear modulus G (GPa)`. */
export function labelWithUnit(label: string, { symbol }: Unit): string {
  return symbol === '' ? label : `${label} (${symbol})`;
}

/** Puts the unit after a number that is in that unit already. */
export function withUnit(number: string, { symbol }: Unit): string {
  const shown = symbol.replace(AS_TYPED, '').trim();
  return shown === '' ? number : `${number}\u00a0${shown.startsWith('10') ? '×' : ''}${shown}`;
}

/** Takes SI, and leaves the unit's symbol to the heading. */
export function estimateIn({ size }: Unit, mean: number | null, halfWidth: number | null): string {
  return mean === null ? '–' : formatEstimate(mean / size, halfWidth && halfWidth / size);
}
