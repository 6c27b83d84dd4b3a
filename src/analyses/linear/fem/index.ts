// The elastic and conduction analyses on curved quadratic tetrahedra.

import { cellOf, type SampleInput } from '#analyses/analysis';
import { InputError } from '#errors';
import type { Cell } from '#numerics/geometry/cell';
import { PHYSICS, type Physics } from '#numerics/materials/linear-law';
import { materialsByPhase } from '#numerics/materials/material';
import type { TetraMesh } from '#numerics/mesh/tetra/mesh';
import { homogenizeMesh } from '#numerics/solvers/fem/homogenize';
import { femModel } from '#numerics/solvers/fem/model';
import { effectiveExpansion } from '#numerics/solvers/fem/strains';
import type { Point } from '#spec/point';
import { floatColumn, integerColumn } from '#table';
import type { LinearSettings, LinearSolution, LinearSolver } from '../solver.js';
import { checkFem, femMeshing, finerMeshes, solvingCost, surplusWarning } from './cost.js';
import { meshFields, meshPhaseStress } from './fields.js';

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
  columns: MESH_COLUMNS,
  cost: solvingCost,
  meshing: femMeshing,
  solve,
};

function solve(input: SampleInput<LinearSettings>): LinearSolution {
  const { point, wantFields } = input;
  const { analysis, phases } = point;
  const physics = PHYSICS[analysis.type];
  const cell = cellOf(input);
  const tensorOf = inRegions(point, cell, physics.tensorOf);
  const solveFrom = (first: TetraMesh) =>
    homogenizeMesh(femModel(first, physics, tensorOf), { accuracy: analysis.accuracy, cell });
  let mesh = input.mesh as TetraMesh;
  let result = solveFrom(mesh);
  for (const finer of result.needsFinerStart ? finerMeshes(cell, analysis) : []) {
    mesh = finer;
    result = solveFrom(mesh);
    if (!result.needsFinerStart) {
      break;
    }
  }
  const { finest, extrapolate, needsFinerStart: _, warning, ...solution } = result;
  const expansionOf = inRegions(point, cell, physics.expansionOf);
  return {
    ...solution,
    expansion: physics.hasExpansion(phases)
      ? extrapolate((level) => effectiveExpansion(level, expansionOf))
      : undefined,
    warning: warning ?? surplusWarning(analysis.resolution, mesh),
    values: {
      ...mesh.quality,
      nodes: new Set(finest.model.mesh.elements).size,
      elements: solution.resolution,
      ...(analysis.phaseStress && meshPhaseStress(finest, phases)),
    },
    fields: wantFields ? meshFields(finest) : undefined,
  };
}

/** A property of each phase, turned with each particle. */
function inRegions({ phases }: Point, { particles }: Cell, property: Physics['tensorOf']) {
  const materials = materialsByPhase(phases);
  return ({ phase, particle }: { phase: number; particle: number }) => {
    if (materials[phase] === undefined) {
      throw new InputError(`particle ${particle} is of a family that the campaign lacks`);
    }
    return property(materials[phase], particles[particle]?.rotation);
  };
}
