// The local fields and the phase stresses of a finite-element solution.

import { MANDEL_WEIGHTS, tensorComponents, vonMises } from '../../materials/mandel.js';
import type { Phases } from '../../materials/material.js';
import { isPositiveDefinite } from '../../math/eigen.js';
import { apply, scale } from '../../math/matrices.js';
import { forEachPoint } from '../../solvers/fem/responses.js';
import type { MeshSolution } from '../../solvers/fem/solve.js';
import type { FieldArray, MeshFields } from '../../solvers/fields.js';
import type { Row } from '../../table.js';
import { conductionFields, elasticFields } from './field-names.js';
import { PhaseStress, phaseStressStrain } from './phase-stress.js';

/** A cell that voids cut through cannot carry the load, so it has none. */
export function phaseStressValues(solution: MeshSolution, phases: Phases): Row {
  if (!isPositiveDefinite(solution.tensor)) {
    return {};
  }
  const { regions, mesh } = solution.model;
  const meanStrain = phaseStressStrain(solution.tensor);
  const tally = new PhaseStress(phases);
  const strain = new Float64Array(6);
  forEachPoint(solution, (element, volume, strains) => {
    strain.fill(0);
    for (let load = 0; load < 6; load++) {
      for (let component = 0; component < 6; component++) {
        strain[component] += meanStrain[load] * strains[6 * load + component];
      }
    }
    const { phase, tensor } = regions[mesh.regionOf[element]];
    tally.add(phase, volume, apply(tensor, strain));
  });
  return tally.values();
}

/** Each element's mean of every load case, on the finest mesh. Voids have no elements. */
export function meshFields(solution: MeshSolution): MeshFields {
  const { physics, regions, mesh } = solution.model;
  const { strains, volumes } = elementMeans(solution);
  const fieldsOf = physics.loads === 6 ? elasticLoadCase : conductionLoadCase;
  const loadCases = Array.from({ length: physics.loads }, (_, load) =>
    fieldsOf(load, volumes.length, (element) => {
      const start = physics.loads * (physics.loads * element + load);
      const strain = strains.subarray(start, start + physics.loads);
      return [strain, apply(regions[mesh.regionOf[element]].tensor, strain)];
    }),
  );
  return {
    kind: 'mesh',
    element: 'tetra10',
    coordinates: mesh.coordinates,
    connectivity: mesh.elements,
    cellData: [
      { name: 'phase', values: mesh.regionOf.map((region) => regions[region].phase) },
      { name: 'particle', values: mesh.regionOf.map((region) => regions[region].particle) },
      { name: 'volume', values: volumes },
      ...loadCases.flat(),
    ],
  };
}

function elementMeans(solution: MeshSolution) {
  const { physics, mesh } = solution.model;
  const width = physics.loads ** 2;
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

/** An element's strain and stress in one load case. */
type StateOf = (element: number) => [strain: Float64Array, stress: Float64Array];

function elasticLoadCase(load: number, count: number, stateOf: StateOf): FieldArray[] {
  const strains = new Float32Array(6 * count);
  const stresses = new Float32Array(6 * count);
  const equivalents = new Float32Array(count);
  // The solver's load cases are unit Mandel strains, and those of the fields unit Voigt strains.
  const factor = 1 / MANDEL_WEIGHTS[load];
  for (let element = 0; element < count; element++) {
    const [strain, stress] = stateOf(element).map((tensor) => scale(factor, tensor));
    strains.set(tensorComponents(strain), 6 * element);
    stresses.set(tensorComponents(stress), 6 * element);
    equivalents[element] = vonMises(stress);
  }
  return elasticFields(load, strains, stresses, equivalents);
}

function conductionLoadCase(axis: number, count: number, stateOf: StateOf): FieldArray[] {
  const gradients = new Float32Array(3 * count);
  const fluxes = new Float32Array(3 * count);
  for (let element = 0; element < count; element++) {
    const [gradient, inflow] = stateOf(element);
    gradients.set(gradient, 3 * element);
    fluxes.set(scale(-1, inflow), 3 * element);
  }
  return conductionFields(axis, gradients, fluxes);
}
