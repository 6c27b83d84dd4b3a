// Columns by the names and symbols that papers give them.

import type { Quantity } from '../../data.js';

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
  return capitalized(pattern && label ? lowered(name.replace(pattern, label)) : inWords(name));
}

/** A swept field's description ends with its path. */
export function pathOf({ description }: Quantity): string {
  return description.slice(description.lastIndexOf(' ') + 1);
}

/** In lower case, for use inside a phrase. */
export function fieldWords(field: Quantity): string {
  const path = PATH_WORDS.reduce((text, [from, to]) => text.replace(from, to), pathOf(field));
  return lowered(inWords(path).replaceAll('.', ' '));
}

export function capitalized(text: string): string {
  return text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

function inWords(name: string): string {
  return name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
}

function lowered(text: string): string {
  const subscript = (digit: string) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)];
  return text.replace(/_(\d*)/g, (_, digits: string) => [...digits].map(subscript).join(''));
}
