// Solves a case of test/reference/cells.json by finite elements.

import { femSolver } from '#analyses/linear/fem/index';
import { stiffnessToVoigt } from '#numerics/materials/mandel';
import { VOID } from '#numerics/materials/material';
import { readReference } from '#test/support/reference';
import { sampleInput } from '#test/support/solve';
import { timed } from './measure.js';

const reference = readReference('cells');

export const CASES = reference.cases;

/** `fineness` holds an `accuracy` or a `resolution`. The seconds include meshing. */
export function solveCase({ cell: name, matrix, particle, expected }, fineness) {
  const cell = reference.cells[name];
  const type = expected.stiffness ? 'elastic' : 'conduction';
  const materialOf = (given) => (type === 'elastic' ? { elasticity: given } : given);
  const material = particle === 'void' ? VOID : materialOf(particle);
  const point = {
    phases: { matrix: materialOf(matrix), families: [{ material }] },
    analysis: { type, solver: 'fem', ...fineness },
  };
  const meshing = timed(() => femSolver.meshing(point).build(cell));
  const { value, seconds } = timed(() =>
    femSolver.solve(sampleInput({ point, cell, mesh: meshing.value })),
  );
  const tensor = type === 'elastic' ? stiffnessToVoigt(value.tensor) : value.tensor;
  const error = errorOf(tensor, expected.stiffness ?? expected.conductivity);
  return { ...value, error, seconds: meshing.seconds + seconds, solvingSeconds: seconds };
}

export function errorOf(tensor, rows) {
  const errors = rows.flatMap((row, i) =>
    row.map(
      (value, j) => (tensor[rows.length * i + j] - value) / Math.sqrt(rows[i][i] * rows[j][j]),
    ),
  );
  return Math.max(...errors.map(Math.abs));
}

/** The stiffness or the conductivity in a row of the samples table, as a list of rows. */
export function tensorOfRow(row) {
  const [letter, indices] = 'c66' in row ? ['c', [1, 2, 3, 4, 5, 6]] : ['k', [1, 2, 3]];
  const entry = (i, j) => row[`${letter}${Math.min(i, j)}${Math.max(i, j)}`];
  return indices.map((i) => indices.map((j) => entry(i, j)));
}
