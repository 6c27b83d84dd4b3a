import { describe, expect, test } from 'vitest';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { stiffnessToVoigt } from '#numerics/materials/mandel';
import { sectionLaws, solveLinear } from '#numerics/solvers/section/linear';
import { sectionModel } from '#numerics/solvers/section/model';
import {
  AS4,
  arrayCell,
  EPOXY,
  fibre,
  METHODS,
  phasesOf,
  RESIN,
  sectionOf,
  solve,
  TERFENOL,
} from './cells.js';

/** The mean of one component of a field over the area, from the exported mesh alone. */
function areaMean({ coordinates, connectivity, cellData }, name, component) {
  const { values, components } = cellData.find((array) => array.name === name);
  let [sum, total] = [0, 0];
  for (let quad = 0; quad < connectivity.length / 4; quad++) {
    const at = (corner, axis) => coordinates[3 * connectivity[4 * quad + corner] + axis];
    const diagonal = (corner, axis) => at(corner + 2, axis) - at(corner, axis);
    const area = diagonal(0, 1) * diagonal(1, 2) - diagonal(0, 2) * diagonal(1, 1);
    sum += area * values[components.length * quad + component];
    total += area;
  }
  return sum / total;
}

describe.each(METHODS)('%s', (method) => {
  const cell = arrayCell('hexagonal', 0.5);
  const wanted = { wantFields: true };
  // FVDAM's averaged Jacobian keeps the mean strain only to its discretization error.
  const digits = method === 'fvdam' ? 2 : 10;

  test('elastic fields average to their load and to the stiffness', () => {
    const solution = solve(
      'elastic',
      method,
      cell,
      phasesOf(RESIN, AS4),
      { resolution: 14 },
      wanted,
    );
    const stiffness = stiffnessToVoigt(solution.tensor);
    expect(areaMean(solution.fields, 'strainUnderE23', 3)).toBeCloseTo(0.5, digits);
    expect(areaMean(solution.fields, 'stressUnderE23', 3)).toBeCloseTo(stiffness[21], 10);
    expect(areaMean(solution.fields, 'stressUnderE22', 1)).toBeCloseTo(stiffness[7], 10);
  });

  test('heat flows down the gradient', () => {
    const phases = phasesOf({ conductivity: 1 }, { conductivity: { L: 90, T: 9 } });
    const solution = solve('conduction', method, cell, phases, { resolution: 14 }, wanted);
    expect(areaMean(solution.fields, 'gradientUnderG3', 2)).toBeCloseTo(1, digits);
    expect(areaMean(solution.fields, 'fluxUnderG3', 2)).toBeCloseTo(-solution.tensor[8], 10);
    expect(solution.tensor[0]).toBeCloseTo(45.5, 10);
  });

  test("phases of one Poisson's ratio share an axial stress as their moduli", () => {
    const phases = phasesOf(...[1, 9].map((E) => ({ elasticity: { E, nu: 0.3 } })));
    const { values } = solve('elastic', method, cell, phases, {
      resolution: 14,
      phaseStress: true,
    });
    expect(values.matrixStress11).toBeCloseTo(0.2, 9);
    expect(values.particleVonMises).toBeCloseTo(1.8, 9);
    expect(values.particleVonMisesP99).toBeCloseTo(1.8, 2);
  });
});

test("where four power cells nearly meet, FVDAM's peak strain is that of finite elements", () => {
  const centres = [
    [0.3462, 0.0585],
    [0.2743, 0.5614],
    [0.8551, 0.1324],
  ];
  const cell = { size: [1, 1, 1], particles: centres.map(([y, z]) => fibre(y, z, 0.23)) };
  const laws = sectionLaws(ELASTICITY, [EPOXY, TERFENOL]);
  const peakShear = (section, method) => {
    const model = sectionModel(section, method, laws);
    const strains = solveLinear(model, laws).strains([0, 1, 1, 0, 0, 0], 0);
    const shearAt = (at) => Math.hypot(strains[at + 1] - strains[at + 2], strains[at + 3]);
    return Math.max(...Array.from(model.phases, (phase, point) => phase * shearAt(6 * point)));
  };
  for (const resolution of [22, 30, 46]) {
    const section = sectionOf(cell, resolution);
    const ratio = peakShear(section, 'fvdam') / peakShear(section, 'fem');
    expect(Math.abs(ratio - 1)).toBeLessThan(0.1);
  }
});
