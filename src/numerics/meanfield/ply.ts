// A ply is a material that is symmetric about x, told by its engineering constants. The design
// formulas for fibre composites work on these one at a time.

import { freeExpansion, type LinearLaw, lawWithExpansion } from '#numerics/materials/linear-law';
import type { TransverseElasticity } from '#numerics/materials/material';
import { transverseCompliance } from '#numerics/materials/properties';
import { isPositiveDefinite } from '#numerics/math/eigen';
import { invert, type Matrix } from '#numerics/math/matrices';
import { NotApplicable } from './composite.js';
import { isEmpty } from './response.js';

export interface Ply extends Omit<TransverseElasticity, 'nuTT'> {
  GTT: number;
  cteL: number;
  cteT: number;
}

export function plyOf(law: LinearLaw): Ply {
  if (isEmpty(law)) {
    throw new NotApplicable('it takes no voids');
  }
  const compliance = invert(law.tensor);
  const [cteL, cteT] = freeExpansion(law);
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

export function lawOfPly({ cteL, cteT, GTT, ...constants }: Ply): LinearLaw {
  const compliance = transverseCompliance({ ...constants, nuTT: constants.ET / (2 * GTT) - 1 });
  if (!isPositiveDefinite(compliance)) {
    throw new NotApplicable('its constants together describe no stable material');
  }
  return lawWithExpansion(invert(compliance), [cteL, cteT, cteT, 0, 0, 0]);
}

export function conductionLaw(along: number, across: number): LinearLaw {
  const tensor: Matrix = Float64Array.of(along, 0, 0, 0, across, 0, 0, 0, across);
  return { tensor, thermalStress: new Float64Array(3) };
}
