// The reference cells with their converged tensors, for the voxel benchmarks.

import { readFileSync } from 'node:fs';
import { VOID } from '../dist/src/materials/material.js';

const read = (name) =>
  JSON.parse(readFileSync(new URL(`../test/reference/${name}`, import.meta.url)));

const reference = read('cells.json');

export const HARD_CASES = read('hard-cells.json').cases;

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
