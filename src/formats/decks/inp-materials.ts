import {
  type AxialProperty,
  isIsotropic,
  type Material,
  type Plasticity,
} from '../../materials/material.js';
import { type Quaternion, rotationMatrix } from '../../math/vectors.js';
import { reals } from './syntax.js';

/** The hardening curve is tabulated at plastic strains from 1e-7 to 10, at this many a decade. */
const POINTS_PER_DECADE = 12;

export function* materialLines(name: string, material: Material): Generator<string> {
  const { elasticity, cte, conductivity, plasticity } = material;
  yield `*MATERIAL, NAME=${name}`;
  if (elasticity !== undefined && isIsotropic(elasticity)) {
    yield* ['*ELASTIC', reals([elasticity.E, elasticity.nu])];
  } else if (elasticity !== undefined) {
    const { EL, ET, nuLT, nuTT, GLT } = elasticity;
    yield '*ELASTIC, TYPE=ENGINEERING CONSTANTS';
    yield reals([EL, ET, ET, nuLT, nuLT, nuTT, GLT, GLT]);
    yield reals([ET / (2 + 2 * nuTT), 0]);
  }
  yield* axialLines('*EXPANSION', cte);
  yield* axialLines('*CONDUCTIVITY', conductivity);
  if (plasticity !== undefined) {
    yield* ['*PLASTIC', ...hardeningTable(plasticity).map(reals)];
  }
}

function axialLines(keyword: string, property: AxialProperty | undefined): string[] {
  if (typeof property === 'object') {
    return [`${keyword}, TYPE=ORTHO`, reals([property.L, property.T, property.T])];
  }
  return property === undefined ? [] : [keyword, reals([property])];
}

function hardeningTable({ yieldStress, h, q }: Plasticity): number[][] {
  const strains = Array.from({ length: 8 * POINTS_PER_DECADE + 1 }, (_, point) =>
    Number((10 ** (point / POINTS_PER_DECADE - 7)).toPrecision(3)),
  );
  return [[yieldStress, 0], ...strains.map((strain) => [yieldStress + h * strain ** q, strain])];
}

export function hasAxis({ elasticity, cte, conductivity }: Material): boolean {
  const isTransverse = elasticity !== undefined && !isIsotropic(elasticity);
  return isTransverse || typeof cte === 'object' || typeof conductivity === 'object';
}

/** A frame is given by its own x and y axes. */
export function orientationLines(name: string, rotation: Quaternion | undefined): string[] {
  const turn = rotationMatrix(rotation);
  return [`*ORIENTATION, NAME=${name}`, reals([0, 3, 6, 1, 4, 7].map((at) => turn[at]))];
}
