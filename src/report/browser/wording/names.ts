// Columns by the names and symbols that papers give them, and design points in words.

import type { Quantity, ReportData, SweptColumn } from '#report/data';
import { formatPercent, typesetNumber } from './numbers.js';
import { type Unit, unitFor, withUnit } from './units.js';

/** `$1` and `$2` stand for the pattern's groups. Digits after `_` become subscripts. */
const RESULT_NAMES: [RegExp, string][] = [
  [/^bulk$/, 'Bulk modulus K'],
  [/^shear$/, 'Shear modulus G'],
  [/^young$/, 'Young’s modulus E'],
  [/^poisson$/, 'Poisson’s ratio ν'],
  [/^c(\d\d)$/, 'Stiffness C_$1'],
  [/^e(\d)$/, 'Young’s modulus E_$1'],
  [/^g(\d+)$/, 'Shear modulus G_$1'],
  [/^gCoupling$/, 'Coupling modulus'],
  [/^nu(\d\d)$/, 'Poisson’s ratio ν_$1'],
  [/^cte(\d*)$/, 'Thermal expansion α_$1'],
  [/^overallCte$/, 'Overall thermal expansion'],
  [/^k(\d\d)$/, 'Conductivity k_$1'],
  [/^a(\d+)$/, 'Strain concentration A_$1'],
  [/^gradient(\d)$/, 'Gradient concentration A_$1'],
  [/^strain(\d\d)$/, 'Strain ε_$1'],
  [/^stress(\d\d)$/, 'Stress σ_$1'],
  [/^(\w+)Stress11$/, '$1 stress σ_11'],
  [/^peakStress$/, 'Peak von Mises stress'],
  [/^vonMises$/, 'Von Mises stress'],
  [/^(\w+)VonMises$/, '$1 von Mises stress'],
  [/^(\w+)VonMisesP99$/, '$1 von Mises stress, 99th percentile'],
  [/^deltaStrain11$/, 'Magnetostriction Δε_11'],
  [/^h(\d)$/, 'Magnetic field H_$1'],
  [/^b(\d)$/, 'Flux density B_$1'],
  [/^m(\d)$/, 'Magnetization M_$1'],
  [/^fibreB1$/, 'Fibre flux density B_1'],
  [/^fibreM1$/, 'Fibre magnetization M_1'],
  [/^q(\d\d)$/, 'Piezomagnetic coefficient q_$1'],
  [/^permeability(\d\d)$/, 'Relative permeability μ_$1'],
  [/^achievedFraction$/, 'Achieved volume fraction'],
  [/^position$/, 'Position through the thickness'],
  [/^fraction$/, 'Particle fraction'],
  [/^modulus$/, 'Young’s modulus'],
];

/** Applied in turn to a swept field's dotted path. */
const PATH_WORDS: [RegExp, string][] = [
  [/^filter\.packingRatio\.target$/, 'target packing ratio'],
  [/^particles\.count$/, 'particles per cell'],
  [/^particles\.material$/, 'particle material'],
  [/^particles\.material\./, 'particle.'],
  [/^particles\.(\d+)\.(material\.)?/, 'family $1.'],
  [/^(particles|analysis(\.load)?)\./, ''],
  [/\.s(\d\d)$/, '.σ_$1'],
  [/\.e(\d\d)$/, '.ε_$1'],
  [/\.h(\d)$/, '.H_$1'],
  [/\bnu\b/, 'ν'],
  [/\bcte\b/, 'thermal expansion'],
];

export function resultLabel({ name }: Pick<Quantity, 'name'>): string {
  const [pattern, label] = RESULT_NAMES.find(([pattern]) => pattern.test(name)) ?? [];
  return capitalized(
    pattern && label ? withSubscripts(name.replace(pattern, label)) : splitCamelCase(name),
  );
}

/** A quantity as a menu or a list offers it. */
export function optionOf(quantity: Quantity) {
  const { name, description } = quantity;
  return { value: name, label: resultLabel(quantity), hint: `${name}: ${description}` };
}

/** A swept field's description ends with its path. */
function pathOf({ description }: Quantity): string {
  return description.slice(description.lastIndexOf(' ') + 1);
}

/** In lower case, for use inside a phrase. */
export function fieldLabel(field: Quantity): string {
  const path = PATH_WORDS.reduce((text, [from, to]) => text.replace(from, to), pathOf(field));
  return withSubscripts(splitCamelCase(path).replaceAll('.', ' '));
}

/** Such as `95 % confidence interval`. A campaign that sweeps the level has no one figure. */
export function intervalName({ confidences }: ReportData): string {
  const level = confidences.length === 1 ? `${formatPercent(confidences[0], 5)} ` : '';
  return `${level}confidence interval`;
}

export function capitalized(text: string): string {
  return text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

function splitCamelCase(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
}

function withSubscripts(text: string): string {
  const subscript = (digit: string) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)];
  return text.replace(/_(\d*)/g, (_, digits: string) => [...digits].map(subscript).join(''));
}

/** Their values say what they are values of. */
const SELF_EXPLAINING = /(shape|arrangement|solver|type)$/;

/** A page describes up to 10,000 points, so the wording of each field is cached. */
const wordings = new WeakMap<SweptColumn, { unit: Unit; words: string; path: string }>();

function wordingOf(field: SweptColumn) {
  const wording = wordings.get(field) ?? {
    unit: unitFor(field, field.values),
    words: fieldLabel(field),
    path: pathOf(field),
  };
  wordings.set(field, wording);
  return wording;
}

export function fieldUnit(field: SweptColumn): Unit {
  return wordingOf(field).unit;
}

/** Without the unit. A dash where the point has no such field. */
export function fieldValue(field: SweptColumn, point: number): string {
  const value = field.values[point];
  if (typeof value !== 'number') {
    return String(value ?? '–');
  }
  return field.name === 'seed' ? String(value) : typesetNumber(value / fieldUnit(field).size);
}

/** Such as `spheroid, aspect ratio 2`. */
export function describePoint(fields: SweptColumn[], point: number): string {
  const phrases = leafFields(fields, point).map((field) => {
    const { unit, words, path } = wordingOf(field);
    const value = withUnit(fieldValue(field, point), unit);
    if (field.name === 'count') {
      return `${value} ${words}`;
    }
    return SELF_EXPLAINING.test(path) ? value : `${words} ${value}`;
  });
  return phrases.join(', ');
}

/** The fields that the point has, less those that have parts. */
function leafFields(fields: SweptColumn[], point: number): SweptColumn[] {
  const given = fields.filter(({ values }) => values[point] !== null);
  return given.filter((field) => !hasParts(field, given));
}

/** Whether `field` is a mapping whose own fields are among `fields`. */
export function hasParts(field: SweptColumn, fields: SweptColumn[]): boolean {
  return fields.some((other) => wordingOf(other).path.startsWith(`${wordingOf(field).path}.`));
}
