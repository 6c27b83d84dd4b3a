import { type DecimalNumber, dropRoundoff, plainText, scaledValue } from '#formats/text/numbers';

/** A value in SI is (number + `offset`) × 10^`power` × `factor`. */
interface Unit {
  power?: number;
  factor?: number;
  offset?: number;
}

interface DimensionUnits {
  /** The unit of a bare number and of results. */
  si: string;
  /** How an error message names what is accepted. */
  noun: string;
  example?: string;
  units: Record<string, Unit>;
}

const PSI = 6894.757293168361;

const STRESS_UNITS: Record<string, Unit> = {
  Pa: {},
  kPa: { power: 3 },
  MPa: { power: 6 },
  GPa: { power: 9 },
  TPa: { power: 12 },
  'N/m²': {},
  'N/mm²': { power: 6 },
  'kN/mm²': { power: 9 },
  psi: { factor: PSI },
  ksi: { power: 3, factor: PSI },
  Msi: { power: 6, factor: PSI },
};

const TEMPERATURE_STEPS: Record<string, Unit> = { K: {}, '°C': {}, '°F': { factor: 5 / 9 } };

/** The reciprocal of each unit, as `prefix/unit`, with 10^`power` for the prefix. */
function per(units: Record<string, Unit>, prefix = '', power = 0): Record<string, Unit> {
  const entries = Object.entries(units).map(([name, unit]) => [
    `${prefix}/${name}`,
    { power: power - (unit.power ?? 0), factor: unit.factor && 1 / unit.factor },
  ]);
  return Object.fromEntries(entries);
}

export const DIMENSIONS = {
  stress: { si: 'Pa', noun: 'a stress', example: '75 GPa', units: STRESS_UNITS },
  inverseStress: {
    si: '1/Pa',
    noun: 'an inverse stress',
    example: '0.2 /MPa',
    units: per(STRESS_UNITS),
  },
  temperature: {
    si: 'K',
    noun: 'a temperature',
    example: '20 °C',
    units: { K: {}, '°C': { offset: 273.15 }, '°F': { offset: 459.67, factor: 5 / 9 } },
  },
  temperatureChange: {
    si: 'K',
    noun: 'a change of temperature',
    example: '40 K',
    units: TEMPERATURE_STEPS,
  },
  expansion: {
    si: '1/K',
    noun: 'a strain per degree',
    example: '70e-6 /K',
    units: {
      ...per(TEMPERATURE_STEPS),
      ...per(TEMPERATURE_STEPS, 'ppm', -6),
      ...per(TEMPERATURE_STEPS, 'µm/m', -6),
    },
  },
  conductivity: {
    si: 'W/(m K)',
    noun: 'a conductivity',
    example: '0.2 W/(m K)',
    units: { 'W/(m K)': {}, 'W/(m °C)': {}, 'W/(cm K)': { power: 2 }, 'W/(mm K)': { power: 3 } },
  },
  magneticField: {
    si: 'A/m',
    noun: 'a magnetic field',
    example: '200 kA/m',
    units: {
      'A/m': {},
      'kA/m': { power: 3 },
      'MA/m': { power: 6 },
      Oe: { factor: 250 / Math.PI },
      kOe: { power: 3, factor: 250 / Math.PI },
    },
  },
  length: {
    si: 'm',
    noun: 'a length',
    example: '50 µm',
    units: { m: {}, cm: { power: -2 }, mm: { power: -3 }, µm: { power: -6 }, nm: { power: -9 } },
  },
  number: { si: '1', noun: 'a number', units: { '%': { power: -2 }, ppm: { power: -6 } } },
} satisfies Record<string, DimensionUnits>;

export type Dimension = keyof typeof DIMENSIONS;

/** What the spellings of one unit share: `W/(m·K)`, `W/m/K` and `W m⁻¹ K⁻¹` all give `w/mk`. */
function foldUnit(unit: string): string {
  const plain = plainText(unit).toLowerCase().replaceAll('μ', 'u');
  const divided = plain.replace(/°?([a-z]+)\s*\^?\(?-1\)?/g, '/$1').replace(/\bper\b/g, '/');
  const bare = divided.replace(/deg(rees?)?|o(?=[cf]$)|[°\s()[\]^*·⋅.-]/g, '');
  const [above, ...below] = bare.replace(/^1\//, '/').split('/');
  return below.length === 0 ? above : `${above}/${below.join('')}`;
}

const FOLDED_UNITS = new Map(
  Object.entries(DIMENSIONS).map(([dimension, { units }]) => [
    dimension,
    new Map<string, Unit>(Object.entries(units).map(([name, unit]) => [foldUnit(name), unit])),
  ]),
);

/** Letter case is free, but for these, which as typed are a billionth of what they would fold to. */
const MILLI_UNITS = /mPa|mA\//;

/** The value in SI, or undefined if what follows the number is no unit of the dimension. */
export function toSi(number: DecimalNumber, dimension: Dimension): number | undefined {
  if (number.rest === '') {
    return scaledValue(number);
  }
  const units = FOLDED_UNITS.get(dimension);
  // Folding is slow, and a simple unit is its own folded form in lower case.
  const unit = units?.get(number.rest.toLowerCase()) ?? units?.get(foldUnit(number.rest));
  if (unit === undefined || MILLI_UNITS.test(number.rest)) {
    return undefined;
  }
  const value = scaledValue(number, unit.power);
  const isExact = unit.factor === undefined && unit.offset === undefined;
  return isExact ? value : dropRoundoff((value + (unit.offset ?? 0)) * (unit.factor ?? 1));
}
