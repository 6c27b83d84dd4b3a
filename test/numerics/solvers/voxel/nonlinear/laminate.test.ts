// Two layers across one axis, in which the fields depend on that coordinate alone.

import { describe, test } from 'vitest';
import { legsOf } from '#analyses/loading/settings';
import { solveLoading } from '#numerics/solvers/voxel/nonlinear/solve-loading';
import {
  CERAMIC,
  DAMAGING,
  expectNear,
  load,
  loadingPoint,
  PLASTIC,
  plasticStrainAt,
  rootOf,
} from './cases.js';

const shearOf = ({ elasticity: { E, nu } }) => E / (2 + 2 * nu);

/** Three of eight layers are of the second phase. */
function layeredImage(axis) {
  const shape = [3, 5, 2].with(axis, 8);
  const stride = [1, shape[0], shape[0] * shape[1]][axis];
  const labels = Uint8Array.from({ length: shape[0] * shape[1] * shape[2] }, (_, voxel) =>
    Number(Math.floor(voxel / stride) % 8 < 3),
  );
  return { size: [1, 2, 0.7], shape, labels };
}

/** The tensor shear strain of the plastic phase under a shear stress. */
const plasticShear = (stress) =>
  stress / (2 * shearOf(PLASTIC)) + (Math.sqrt(3) / 2) * plasticStrainAt(Math.sqrt(3) * stress);
const inSeries = (stress, share) =>
  (1 - share) * plasticShear(stress) + (share * stress) / (2 * shearOf(CERAMIC));

describe.each([
  [0, '12', '23'],
  [1, '23', '13'],
  [2, '13', '12'],
])('layers across axis %i', (axis, across, along) => {
  const image = layeredImage(axis);

  test('share the shear stress across them, and unload elastically', () => {
    const path = [
      { strain: { [`e${across}`]: 0.01 }, steps: 10 },
      { stress: { [`s${across}`]: 0 }, steps: 2 },
    ];
    const { curve } = load({ image }, { load: path });
    for (const row of curve.slice(1, 11)) {
      const stress = rootOf((s) => inSeries(s, 3 / 8) - row[`strain${across}`], 0, 500);
      expectNear(row[`stress${across}`], stress, 2e-5);
    }
    const left = (5 / 8) * (Math.sqrt(3) / 2) * plasticStrainAt(curve[10].vonMises);
    expectNear(curve[12][`strain${across}`], left, 1e-4);
  });

  test('share the shear strain along them', () => {
    const last = load({ image }, { load: { strain: { [`e${along}`]: 0.01 }, steps: 2 } }).curve[2];
    const matrixStress = rootOf((stress) => plasticShear(stress) - 0.01, 0, 500);
    const stress = (5 / 8) * matrixStress + (3 / 8) * 2 * shearOf(CERAMIC) * 0.01;
    expectNear(last[`stress${along}`], stress, 1e-9);
  });
});

test('a damaging layer in series follows its one-dimensional solution through the peak', () => {
  const { curve } = load(
    { image: layeredImage(0) },
    { matrix: DAMAGING, load: { strain: { e12: 0.025 } } },
  );
  const shear = shearOf(DAMAGING);
  const stressAt = (strain) =>
    2 * shear * strain * (0.2 + 0.8 * Math.exp(-0.2 * shear * strain ** 2));
  const meanAt = (strain) =>
    (5 / 8) * strain + ((3 / 8) * stressAt(strain)) / (2 * shearOf(CERAMIC));
  for (const { strain12, stress12 } of curve.slice(1)) {
    const strain = rootOf((trial) => meanAt(trial) - strain12, 0, 1);
    expectNear(stress12, stressAt(strain), 2e-5);
  }
});

test('an interface inside a voxel is as exact as one between voxels', () => {
  const normals = Float64Array.of(1, 0, 0);
  const cuts = { count: 1, normals, firstPart: [0, 2], regions: [0, 1], fractions: [0.7, 0.3] };
  const regions = [{ phase: 0 }, { phase: 1 }];
  const grid = {
    size: [1, 1, 1],
    shape: [4, 1, 1],
    regions,
    voxels: Int32Array.of(1, ~0, 0, 0),
    cuts,
  };
  const { phases, analysis } = loadingPoint({ load: { strain: { e12: 0.01 }, steps: 5 } });
  const task = {
    phases,
    legs: legsOf(analysis),
    tolerance: 1e-10,
    resolutions: [4],
    gridAt: () => grid,
  };
  const last = solveLoading(task).curve[5];
  const stress = rootOf((trial) => inSeries(trial, 1.3 / 4) - 0.01, 0, 500);
  expectNear(last.stress[5] / Math.SQRT2, stress, 1e-9);
  expectNear(last.plasticStrain.matrix, plasticStrainAt(Math.sqrt(3) * stress), 1e-6);
});

test('cooling a free laminate yields the metal in equal biaxial tension', () => {
  const path = { temperatureChange: -300, others: 'free', steps: 5 };
  const last = load({ image: layeredImage(2) }, { load: path }).curve[5];
  const metalStrain = (stress) =>
    (0.67 * stress) / 75000 + plasticStrainAt(stress) / 2 - 300 * 23e-6;
  const ceramicStrain = (stress) => (-0.83 * (5 / 3) * stress) / 420000 - 300 * 4e-6;
  const stress = rootOf((trial) => metalStrain(trial) - ceramicStrain(trial), 0, 500);
  expectNear(last.strain11, metalStrain(stress), 1e-4);
  expectNear(last.plasticStrain, plasticStrainAt(stress), 1e-4);
});
