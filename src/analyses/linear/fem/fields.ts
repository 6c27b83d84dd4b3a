import { superpose } from '#numerics/materials/linear-law';
import { MANDEL_WEIGHTS } from '#numerics/materials/mandel';
import type { Phases } from '#numerics/materials/material';
import { isPositiveDefinite } from '#numerics/math/eigen';
import { apply, scale } from '#numerics/math/matrices';
import type { MeshFields } from '#numerics/mesh/fields';
import type { MeshSolution } from '#numerics/solvers/fem/solve';
import { forEachPoint } from '#numerics/solvers/fem/strains';
import type { Row } from '#table';
import { LocalFields } from '../local-fields.js';
import { PhaseStress, phaseStressStrain } from '../phase-stress.js';

/** A cell that voids cut through cannot carry the load, so it has none. */
export function meshPhaseStress(solution: MeshSolution, phases: Phases): Row {
  if (!isPositiveDefinite(solution.tensor)) {
    return {};
  }
  const { regions, mesh } = solution.model;
  const meanStrain = phaseStressStrain(solution.tensor);
  const tally = new PhaseStress(phases);
  const strain = new Float64Array(6);
  forEachPoint(solution, (element, volume, strains) => {
    superpose(strains, meanStrain, strain);
    const { phase, tensor } = regions[mesh.regionOf[element]];
    tally.add(phase, volume, apply(tensor, strain));
  });
  return tally.values();
}

/** Each element's mean of every load case, on the finest mesh. Voids have no elements. */
export function meshFields(solution: MeshSolution): MeshFields {
  const { physics, regions, mesh } = solution.model;
  const { strains, volumes } = elementMeans(solution);
  const { order } = physics;
  const fields = new LocalFields(physics, volumes.length);
  mesh.regionOf.forEach((region, element) => {
    for (let load = 0; load < order; load++) {
      const start = order * (order * element + load);
      const strain = strains.subarray(start, start + order);
      const stress = apply(regions[region].tensor, strain);
      // The solver's load cases are unit Mandel strains, and those of the fields unit Voigt strains.
      const factor = 1 / MANDEL_WEIGHTS[load];
      fields.setMandel(load, element, scale(factor, strain), scale(factor, stress));
    }
  });
  return {
    kind: 'mesh',
    element: 'tetra10',
    coordinates: mesh.coordinates,
    connectivity: mesh.elements,
    cellData: [
      { name: 'phase', values: mesh.regionOf.map((region) => regions[region].phase) },
      { name: 'particle', values: mesh.regionOf.map((region) => regions[region].particle) },
      { name: 'volume', values: volumes },
      ...fields.arrays(),
    ],
  };
}

function elementMeans(solution: MeshSolution) {
  const { physics, mesh } = solution.model;
  const width = physics.order ** 2;
  const volumes = new Float64Array(mesh.regionOf.length);
  const integrals = new Float64Array(width * volumes.length);
  forEachPoint(solution, (element, volume, strains) => {
    volumes[element] += volume;
    for (let at = 0; at < width; at++) {
      integrals[width * element + at] += volume * strains[at];
    }
  });
  return {
    volumes,
    strains: integrals.map((integral, at) => integral / volumes[Math.floor(at / width)]),
  };
}
