// Hashin and Shtrikman's (1963) bounds, in Walpole's (1966) form for any number of phases: every
// phase lies in one comparison medium, which has the least or the greatest of each modulus.

import { isElastic, type LinearLaw } from '#numerics/materials/linear-law';
import { isotropicPart, isotropicStiffness } from '#numerics/materials/mandel';
import type { Matrix } from '#numerics/math/matrices';
import { type Constituent, NotApplicable, plainInclusion } from './composite.js';
import { embed } from './embedding.js';
import { effectiveLaw, emptyLike } from './response.js';
import { isIsotropicTensor, sectionModuli, withSectionModuli } from './tensors.js';

/** `Math.min` for the lower bound, and `Math.max` for the upper. */
type Extreme = (...values: number[]) => number;

/** Bounds the nearest isotropic tensor of the composite, whatever its geometry. */
export function isotropicBound(constituents: Constituent[], extreme: Extreme): LinearLaw {
  const laws = constituents.map(({ law }) => law);
  if (!laws.every(({ tensor }) => isIsotropicTensor(tensor))) {
    throw new NotApplicable('it takes anisotropic materials in fibre composites only');
  }
  if (!isElastic(laws[0])) {
    return boundIn(extremeEntries(laws, extreme), constituents, 1);
  }
  const moduli = laws.map(({ tensor }) => isotropicPart(tensor));
  const bulk = extreme(...moduli.map((one) => one.bulk));
  const shear = extreme(...moduli.map((one) => one.shear));
  return boundIn(isotropicStiffness({ bulk, shear }), constituents, 1);
}

/** For fibres along x (Hill 1964; Hashin 1965). Only the moduli across the fibres enter. */
export function fibreBound(constituents: Constituent[], extreme: Extreme): LinearLaw {
  const laws = constituents.map(({ law }) => law);
  const entries = extremeEntries(laws, extreme);
  if (!isElastic(laws[0])) {
    return boundIn(entries, constituents, Infinity);
  }
  const moduli = laws.map(({ tensor }) => sectionModuli(tensor));
  const medium = withSectionModuli(entries, {
    bulk: extreme(...moduli.map((one) => one.bulk)),
    shear: extreme(...moduli.map((one) => one.shear)),
    axialShear: extreme(...moduli.map((one) => one.axialShear)),
  });
  return boundIn(medium, constituents, Infinity);
}

function extremeEntries(laws: LinearLaw[], extreme: Extreme): Matrix {
  return laws[0].tensor.map((_, index) => extreme(...laws.map(({ tensor }) => tensor[index])));
}

function boundIn(medium: Matrix, constituents: Constituent[], aspectRatio: number): LinearLaw {
  const isVoid = medium[0] === 0;
  if (isVoid) {
    return emptyLike(constituents[0].law);
  }
  return effectiveLaw(
    constituents.map(({ law, fraction }) =>
      embed(plainInclusion(law, fraction, aspectRatio), medium),
    ),
  );
}
