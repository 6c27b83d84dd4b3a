// The magnetic and mechanical laws of all phases, evaluated at every point of a section.

import { ELASTICITY } from '#numerics/materials/linear-law';
import {
  COUPLED_ORDER,
  FIELD,
  isStable,
  type Magnet,
  MU0,
  solveMagnetization,
  writeResponse,
} from '#numerics/materials/magnetostriction';
import { isotropicConstants, type Material } from '#numerics/materials/material';
import { moduliOf } from '#numerics/materials/properties';
import { grown } from '#numerics/math/collections';
import { type Matrix, matrixOf, scale } from '#numerics/math/matrices';
import type { PointLaws } from '../cell-problem.js';
import { sectionLaws } from '../linear.js';
import type { SectionModel } from '../model.js';

/** A phase that is not magnetostrictive: Y = tangent · X + restStress. */
interface AffineLaw {
  tangent: Matrix;
  restStress: Float64Array;
}

export type CoupledLaw = Magnet | AffineLaw;

/** The laws about one state, with the current Y as the rest stress. */
export interface Linearization extends PointLaws {
  /** The Langevin argument at each point, three numbers each. */
  arguments: Float64Array;
  /** For each point, 1 where the law is stable. */
  stable: Uint8Array;
}

const WIDTH = COUPLED_ORDER + 1;
const LAW_LENGTH = COUPLED_ORDER * WIDTH;

export function coupledLaws(materials: Material[], temperatureChange: number): CoupledLaw[] {
  return sectionLaws(ELASTICITY, materials).map(({ tensor, thermalStress }, phase) => {
    const material = materials[phase];
    if (material.magnetostriction !== undefined) {
      return magnetOf(material, temperatureChange);
    }
    const permeability = MU0 * (material.permeability ?? 1);
    return {
      tangent: matrixOf(COUPLED_ORDER, (i, j) =>
        i < FIELD && j < FIELD ? tensor[FIELD * i + j] : Number(i === j) * permeability,
      ),
      restStress: grown(scale(temperatureChange, thermalStress), COUPLED_ORDER),
    };
  });
}

export function magnetOf(material: Material, temperatureChange: number): Magnet {
  const { magnetostriction, cte = 0 } = material;
  const elasticity = isotropicConstants(material);
  if (!magnetostriction || !elasticity || typeof cte !== 'number') {
    throw new Error('a magnetostrictive phase must be isotropic');
  }
  return { ...magnetostriction, ...moduliOf(elasticity), cte, temperatureChange };
}

/** Each magnetization is sought from `starts`. Returns undefined if one is not found. */
export function linearizeLaws(
  model: SectionModel,
  laws: CoupledLaw[],
  strains: Float64Array,
  starts: Float64Array,
): Linearization | undefined {
  const pointCount = model.phases.length;
  const table = new Float64Array(pointCount * LAW_LENGTH);
  const views = Array.from(model.phases, (_, point) =>
    table.subarray(point * LAW_LENGTH, (point + 1) * LAW_LENGTH),
  );
  const found = new Float64Array(3 * pointCount);
  const stable = new Uint8Array(pointCount).fill(1);
  for (let point = 0; point < pointCount; point++) {
    const law = laws[model.phases[point]];
    const strain = strains.subarray(point * COUPLED_ORDER, (point + 1) * COUPLED_ORDER);
    if ('tangent' in law) {
      writeLinearResponse(law, strain, views[point]);
      continue;
    }
    const start = [starts[3 * point], starts[3 * point + 1], starts[3 * point + 2]] as const;
    const state = solveMagnetization(law, strain, start);
    if (state === undefined) {
      return undefined;
    }
    writeResponse(law, state, views[point]);
    found.set(state.argument, 3 * point);
    stable[point] = Number(isStable(state));
  }
  const at = (point: number) => views[point];
  return { order: COUPLED_ORDER, symmetric: false, at, arguments: found, stable };
}

/** Y at every point. */
export function stressesOf(model: SectionModel, laws: PointLaws): Float64Array {
  const stresses = new Float64Array(model.phases.length * COUPLED_ORDER);
  for (let point = 0; point < model.phases.length; point++) {
    for (let row = 0; row < COUPLED_ORDER; row++) {
      stresses[point * COUPLED_ORDER + row] = laws.at(point)[row * WIDTH + COUPLED_ORDER];
    }
  }
  return stresses;
}

function writeLinearResponse(law: AffineLaw, strain: Float64Array, out: Float64Array): void {
  for (let row = 0; row < COUPLED_ORDER; row++) {
    let stress = law.restStress[row];
    for (let column = 0; column < COUPLED_ORDER; column++) {
      const modulus = law.tangent[row * COUPLED_ORDER + column];
      out[row * WIDTH + column] = modulus;
      stress += modulus * strain[column];
    }
    out[row * WIDTH + COUPLED_ORDER] = stress;
  }
}
