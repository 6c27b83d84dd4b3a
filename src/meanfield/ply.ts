// A ply is a material that is symmetric about x, told by its engineering constants. The design
// formulas for fibre composites work on these one at a time.

import type { TransverseElasticity } from '../materials/material.js';
import { transverseCompliance } from '../materials/properties.js';
import { isPositiveDefinite } from '../math/eigen.js';
import { apply, invert, type Matrix } from '../math/matrices.js';
import { NotApplicable } from './composite.js';
import { isEmpty, type Law } from './law.js';

export interface Ply extends Omit<TransverseElasticity, 'nuTT'> {
  GTT: number;
  cteL: number;
  cteT: number;
}

export function plyOf(law: Law): Ply {
  if (isEmpty(law)) {
    throw new NotApplicable('it takes no voids');
  }
  const compliance = invert(law.tensor);
  const [cteL, cteT] = apply(compliance, law.thermal);
  return {
    EL: 1 / compliance[0],
    ET: 1 / compliance[7],
    nuLT: -compliance[1] / compliance[0],
    GLT: 1 / (2 * compliance[35]),
    GTT: 1 / (2 * compliance[21]),
    cteL,
    cteT,
  };
}

export function lawOfPly({ cteL, cteT, GTT, ...constants }: Ply): Law {
  const compliance = transverseCompliance({ ...constants, nuTT: constants.ET / (2 * GTT) - 1 });
  if (!isPositiveDefinite(compliance)) {
    throw new NotApplicable('its constants together describe no stable material');
  }
  const tensor = invert(compliance);
  return { tensor, thermal: apply(tensor, [cteL, cteT, cteT, 0, 0, 0]) };
}

export function conductionLaw(along: number, across: number): Law {
  const tensor: Matrix = Float64Array.of(along, 0, 0, 0, across, 0, 0, 0, across);
  return { tensor, thermal: new Float64Array(3) };
}
