import { describe, expect, test } from 'vitest';
import { CONDUCTION, ELASTICITY } from '#numerics/materials/linear-law';
import { stiffnessToVoigt } from '#numerics/materials/mandel';
import { VOID } from '#numerics/materials/material';
import { conductivityOf, stiffnessOf } from '#numerics/materials/properties';
import { femModel } from '#numerics/solvers/fem/model';
import { solveMesh } from '#numerics/solvers/fem/solve';
import { runCalculix, tensorByCalculix } from '#test/support/calculix';
import { systemTool } from '#test/support/outside';
import { brickMesh, FIBRE, METAL, relativeError, TILT } from '../numerics/solvers/fem/support.js';
import { blockMesh, deckOf } from './block-decks.js';

function ourTensor(mesh, physics, property, material) {
  const model = femModel(mesh, physics, ({ phase }) => property(phase ? material : METAL, TILT));
  return solveMesh(model, 1e-10).tensor;
}

describe.skipIf(!systemTool('ccx'))('CalculiX', () => {
  test.each([
    ['a turned anisotropic particle', FIBRE, 1],
    ['a void on the corner, in a cell of size 1e-9', VOID, 1e-9],
    ['a cell of size 1e6', FIBRE, 1e6],
  ])('gives our stiffness for %s', (_, material, unit) => {
    const mesh = blockMesh(unit);
    const ours = stiffnessToVoigt(ourTensor(mesh, ELASTICITY, stiffnessOf, material));
    expect(relativeError(tensorByCalculix(deckOf(mesh, { material })), ours)).toBeLessThan(1e-3);
  });

  test('gives our conductivity', () => {
    const mesh = blockMesh();
    const ours = ourTensor(mesh, CONDUCTION, conductivityOf, FIBRE);
    const theirs = tensorByCalculix(deckOf(mesh, { load: 'conduction' }));
    expect(relativeError(theirs, ours)).toBeLessThan(1e-3);
  });

  test('follows the hardening curve in tension, then takes a shear stress and heat', () => {
    const plasticity = { yieldStress: 100e6, h: 400e6, q: 0.4 };
    const mesh = brickMesh({ size: [1, 2, 3], bricks: 3 });
    const byStress = [false, true, true, true, true, true];
    const load = [
      { steps: 4, end: { byStress, values: [0.02, 0, 0, 0, 0, 0], temperatureChange: 0 } },
      {
        steps: 2,
        end: { byStress, values: [0.02, 0, 0, 1e7 * Math.SQRT2, 0, 0], temperatureChange: 50 },
      },
    ];
    const increments = runCalculix(deckOf(mesh, { matrix: { ...METAL, plasticity }, load }));
    const { E, nu } = METAL.elasticity;
    const [pulled, last] = [increments[3], increments.at(-1)];
    for (const { strain, stress } of increments.slice(0, 4)) {
      expect(stress[0] / (100e6 + 400e6 * (strain[0] - stress[0] / E) ** 0.4)).toBeCloseTo(1, 2);
    }
    expect(pulled.strain[0]).toBe(0.02);
    expect((pulled.stress[0] - last.stress[0]) / (E * METAL.cte * 50)).toBeCloseTo(1, 2);
    expect(last.stress[3] / 1e7).toBeCloseTo(1, 3);
    expect((last.strain[3] * E) / (2 + 2 * nu) / 1e7).toBeCloseTo(1, 2);
  });
});
