// The reference cells with their converged tensors, for the voxel benchmarks.

import { VOID } from '#numerics/materials/material';
import { readReference } from '#test/support/reference';

const reference = readReference('cells');

export const HARD_CASES = readReference('hard-cells').cases;

const materialOf = (given) => (given === 'void' ? VOID : given.E ? { elasticity: given } : given);

export const CASES = reference.cases.map(
  ({ id, cell, matrix, particle, expected, finestAccuracy }) => ({
    id,
    finestAccuracy,
    physics: expected.stiffness ? 'elastic' : 'conduction',
    cell: reference.cells[cell],
    phases: { matrix: materialOf(matrix), families: [{ material: materialOf(particle) }] },
    expected: (expected.stiffness ?? expected.conductivity).flat(),
  }),
);

export const SPHERES_30 = CASES.find(({ id }) => id === 'spheres-30');
