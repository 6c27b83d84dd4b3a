// `solver: fem` through the command line, against converged references and the voxel solver.

import { describe, expect, test } from 'vitest';
import { femSolver } from '#analyses/linear/fem/index';
import { loadCampaign } from '#campaign/load';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { stiffnessOf } from '#numerics/materials/properties';
import { homogenizeMesh } from '#numerics/solvers/fem/homogenize';
import { femModel } from '#numerics/solvers/fem/model';
import { ALUMINIUM, reference, SPHERE, solve, withParticle } from './solver-cases.js';
import {
  brickMesh,
  conductivityOfRow,
  FIBRE,
  relativeError,
  stiffnessOfRow,
  TILT,
} from './support.js';

const CERAMIC = { E: 400, nu: 0.2 };

test('a coated, turned, anisotropic particle agrees with the voxel solver', async () => {
  const cell = withParticle({
    shape: 'spheroid',
    radius: 0.24,
    aspectRatio: 1.4,
    coatingRatio: 0.25,
    rotation: TILT,
  });
  const phases = {
    matrix: { E: 75e9, nu: 0.3, cte: 23e-6 },
    particles: {
      material: { ...FIBRE.elasticity, cte: FIBRE.cte },
      coating: { material: { E: 20e9, nu: 0.35, cte: 60e-6 }, thickness: 0.25 },
    },
  };
  const fem = await solve(cell, { ...phases, analysis: { phaseStress: true } });
  const voxel = await solve(cell, {
    ...phases,
    analysis: { solver: 'voxel', accuracy: 0.002, phaseStress: true },
  });
  expect(relativeError(stiffnessOfRow(fem), stiffnessOfRow(voxel))).toBeLessThan(0.003);
  for (const name of ['cte11', 'cte22', 'cte33', 'cte23', 'cte13', 'cte12']) {
    expect(Math.abs(fem[name] - voxel[name]) / voxel.cte11).toBeLessThan(0.003);
  }
  for (const name of [
    'matrixStress11',
    'particleStress11',
    'coatingVonMises',
    'matrixVonMisesP99',
  ]) {
    expect(fem[name] / voxel[name]).toBeCloseTo(1, 1);
  }
});

test('neutral coated spheres leave the conductivity of the matrix', async () => {
  // Hashin and Shtrikman (1962): this coating hides its core, wherever the spheres are.
  const [core, coating, thickness] = [50, 0.2, 0.1];
  const share = (1 + thickness) ** -3;
  const neutral = coating + share / (1 / (core - coating) + (1 - share) / (3 * coating));
  const particles = [
    { shape: 'sphere', center: [0.05, 0.9, 0.2], radius: 0.3, coatingRatio: thickness },
    { shape: 'sphere', center: [0.5, 0.45, 0.6], radius: 0.25, coatingRatio: thickness },
  ];
  const row = await solve(
    { ...SPHERE, particles },
    {
      matrix: { conductivity: neutral },
      particles: {
        material: { conductivity: core },
        coating: { material: { conductivity: coating }, thickness },
      },
      analysis: { type: 'conduction', accuracy: 0.001 },
    },
  );
  const error = relativeError(
    conductivityOfRow(row),
    [1, 0, 0, 0, 1, 0, 0, 0, 1].map((unit) => neutral * unit),
  );
  expect(error).toBeLessThan(Math.min(0.001, 2 * row.discretizationError));
});

test('the units of length and of stress change nothing', async () => {
  const inUnits = async (length, stress) => {
    const { radius, center } = SPHERE.particles[0];
    const cell = withParticle({ radius: radius * length, center: center.map((x) => x * length) });
    const [matrix, material] = [ALUMINIUM, CERAMIC].map(({ E, nu }) => ({ E: E * stress, nu }));
    const row = await solve(
      { ...cell, size: [length, length, length] },
      { matrix, particles: { material } },
    );
    return stiffnessOfRow(row).map((value) => value / stress);
  };
  expect(relativeError(await inUnits(2 ** -30, 1e9), await inUnits(2 ** 20, 1e-5))).toBeLessThan(
    1e-7,
  );
});

test('a particle that floats in a void coating leaves a void', async () => {
  const { radius } = SPHERE.particles[0];
  const particles = { material: CERAMIC, coating: { material: 'void', thickness: 0.5 } };
  const row = await solve(withParticle({ radius: radius / 1.5, coatingRatio: 0.5 }), { particles });
  const { expected } = reference.cases.find(({ id }) => id === 'sc-30-void');
  expect(relativeError(stiffnessOfRow(row), expected.stiffness.flat())).toBeLessThan(0.005);
});

test.each([
  ['an empty cell', { ...SPHERE, particles: [] }, CERAMIC],
  ['equal phases', SPHERE, ALUMINIUM],
])('%s gives the matrix', async (_, cell, material) => {
  const row = await solve(cell, { particles: { material } });
  expect([row.young, row.poisson, row.discretizationError]).toEqual(
    [75, 0.3, 0].map((value) => expect.closeTo(value, 9)),
  );
});

test('the mesh does not depend on the materials, but on the accuracy', async () => {
  const { points } = await loadCampaign({
    matrix: ALUMINIUM,
    particles: { material: CERAMIC, shape: 'sphere', count: 5, volumeFraction: 0.2 },
    analysis: { solver: 'fem' },
    sweep: { 'analysis.accuracy': [0.005, 0.001], 'particles.material.E': [400, 4] },
  });
  const keys = points.map((point) => JSON.stringify(femSolver.meshing(point).key));
  expect(keys).toEqual([keys[0], keys[0], keys[2], keys[2]]);
  expect(keys[0]).not.toBe(keys[2]);
});

test('a mesh too large to solve is refused before any work', async () => {
  const particles = { material: CERAMIC, shape: 'sphere', count: 5, volumeFraction: 0.2 };
  const campaign = { matrix: ALUMINIUM, particles, analysis: { solver: 'fem', resolution: 3e6 } };
  await expect(loadCampaign(campaign)).rejects.toThrow('up to a million elements');
});

describe('a stiff block', () => {
  const modelWith = (E) =>
    femModel(
      brickMesh({ phaseAt: (at) => Number(Math.max(...at) < 0.5) }),
      ELASTICITY,
      ({ phase }) => stiffnessOf({ elasticity: { E: phase ? E : 1, nu: 0.3 } }),
    );

  test('keeps its numbers, with a warning, if the mesh may not grow enough', () => {
    const result = homogenizeMesh(modelWith(10), {
      accuracy: 1e-4,
      maxElements: 1500,
    });
    expect(result.finest.model.mesh.regionOf.length).toBeLessThanOrEqual(1500);
    expect(result.discretizationError).toBeGreaterThan(1e-4);
    expect(result.warning).toContain('misses the accuracy of 0.01 %');
    expect(result.unconverged).toBeUndefined();
  });

  test('reaches the rigid limit, and says so where rounding would spoil it', () => {
    const [stiff, stiffer, spoilt] = [1e6, 1e9, 1e15].map((E) => homogenizeMesh(modelWith(E)));
    expect(relativeError(stiffer.tensor, stiff.tensor)).toBeLessThan(1e-4);
    expect(stiffer.unconverged).toBeUndefined();
    expect(spoilt.unconverged).toContain('rounding');
  });
});
