// The elastic and conduction analyses on curved quadratic tetrahedra.

import type { Point } from '../../campaign/campaign.js';
import { InputError } from '../../errors.js';
import type { Cell } from '../../geometry/cell.js';
import { type Material, materialsByPhase } from '../../materials/material.js';
import {
  conductivityOf,
  expansionOf,
  hasExpansion,
  stiffnessOf,
} from '../../materials/properties.js';
import type { Matrix } from '../../math/matrices.js';
import type { Quaternion } from '../../math/vectors.js';
import type { TetraMesh } from '../../mesh/tetra/mesh.js';
import { homogenizeMesh } from '../../solvers/fem/homogenize.js';
import { modelOf } from '../../solvers/fem/model.js';
import { CONDUCTION, ELASTICITY, type Physics } from '../../solvers/fem/physics.js';
import { effectiveExpansion } from '../../solvers/fem/responses.js';
import { floatColumn, integerColumn } from '../../table.js';
import type { SampleInput } from '../analysis.js';
import { meshFields, phaseStressValues } from './fem-fields.js';
import { checkFem, femMeshing, finerMeshes, solvingCost, surplusWarning } from './fem-sizing.js';
import { phaseStressColumns } from './phase-stress.js';
import type { LinearSettings, LinearSolution, LinearSolver } from './solver.js';

type Input = SampleInput<LinearSettings>;
type Property = (material: Material, rotation?: Quaternion) => Matrix;

const MESH_COLUMNS = [
  integerColumn('nodes', 'Nodes of the finest mesh'),
  integerColumn('elements', 'Elements of the finest mesh'),
  floatColumn('meanShapeFactor', '1', 'Mean shape factor before refinement; 1 if all are regular'),
  floatColumn('minShapeFactor', '1', 'Least shape factor before refinement'),
  floatColumn('minDihedral', 'degree', 'Least dihedral angle before refinement'),
  floatColumn('meshedFraction', '1', "Share of the cell in the particles' curved elements"),
  floatColumn('heldBackShare', '1', 'Share of mid-edge nodes that stop short of their interface'),
];

export const femSolver: LinearSolver = {
  options: {},
  check: checkFem,
  columns: ({ analysis, phases }) => [
    ...MESH_COLUMNS,
    ...(analysis.phaseStress ? phaseStressColumns(phases) : []),
  ],
  cost: solvingCost,

  meshing: femMeshing,

  elastic(input) {
    const { phases, analysis } = input.point;
    const { cell, result, common } = homogenize(input, ELASTICITY, stiffnessOf);
    const freeStrain = inRegions(input.point, cell, expansionOf);
    const expansion = hasExpansion(phases)
      ? result.extrapolate((solution) => effectiveExpansion(solution, freeStrain))
      : undefined;
    const stresses = analysis.phaseStress ? phaseStressValues(result.finest, phases) : {};
    const values = { ...common.values, ...stresses };
    return { ...common, values, stiffness: result.tensor, expansion };
  },

  conduction(input) {
    const { result, common } = homogenize(input, CONDUCTION, conductivityOf);
    return { ...common, conductivity: result.tensor };
  },
};

function homogenize(input: Input, physics: Physics, property: Property) {
  const { point, cell, wantFields } = input;
  if (cell === undefined) {
    throw new InputError('solver fem needs a cell of particles, and cannot take an image');
  }
  const tensorOf = inRegions(point, cell, property);
  const goal = { accuracy: point.analysis.accuracy, cell };
  const solveFrom = (first: TetraMesh) => homogenizeMesh(modelOf(first, physics, tensorOf), goal);
  let mesh = input.mesh as TetraMesh;
  let result = solveFrom(mesh);
  for (const finer of result.needsFinerStart ? finerMeshes(cell, point.analysis) : []) {
    mesh = finer;
    result = solveFrom(mesh);
    if (!result.needsFinerStart) {
      break;
    }
  }
  const { finest, iterations, discretizationError, warning, unconverged } = result;
  const elements = finest.model.mesh.regionOf.length;
  const common: LinearSolution = {
    resolution: elements,
    iterations,
    discretizationError,
    warning: warning ?? surplusWarning(point.analysis.resolution, mesh),
    unconverged,
    values: { ...mesh.quality, nodes: new Set(finest.model.mesh.elements).size, elements },
    fields: wantFields ? meshFields(finest) : undefined,
  };
  return { cell, result, common };
}

/** A property of each phase, turned with each particle. */
function inRegions({ phases }: Point, { particles }: Cell, property: Property) {
  const materials = materialsByPhase(phases);
  return ({ phase, particle }: { phase: number; particle: number }) => {
    if (materials[phase] === undefined) {
      throw new InputError(`particle ${particle} is of a family that the campaign lacks`);
    }
    return property(materials[phase], particles[particle]?.rotation);
  };
}
