import { describe, expect, it } from 'vitest';
import { mandelRotation } from '#numerics/materials/mandel';
import { stiffnessOf } from '#numerics/materials/properties';
import { combine, matrixOf, multiply, transpose } from '#numerics/math/matrices';
import { gaussLegendre } from '#numerics/math/quadrature';
import { rotationMatrix } from '#numerics/math/vectors';
import { angularGaussianMoments } from '#numerics/meanfield/angular-gaussian';
import { hillTensor } from '#numerics/meanfield/hill';
import { averageTensor, ISOTROPIC_MOMENTS } from '#numerics/meanfield/orientation';
import { relativeDistance } from '#numerics/meanfield/tensors';
import { createGenerator } from '#numerics/packing/generator';
import { CARBON, expectNear, METAL } from './support.js';

describe("Hill's tensor", () => {
  it.each([0.001, 0.2, 0.96, 1, 1.04, 3, 1000, Infinity])(
    'is the same by quadrature as in closed form at aspect ratio %s',
    (aspectRatio) => {
      const isotropic = stiffnessOf({ elasticity: METAL });
      const nudged = isotropic.with(28, isotropic[28] * (1 + 1e-8));
      const distance = relativeDistance(
        hillTensor(aspectRatio, isotropic),
        hillTensor(aspectRatio, nudged),
      );
      expect(distance).toBeGreaterThan(0);
      expect(distance).toBeLessThan(2e-8);
    },
  );

  it('has the closed form of Hill (1965) for a fibre in an anisotropic medium', () => {
    const medium = stiffnessOf({ elasticity: CARBON });
    const [k, m] = [(medium[7] + medium[8]) / 2, medium[21] / 2];
    const hill = hillTensor(Infinity, medium);
    expectNear(hill[7] + hill[8], 1 / (2 * (k + m)));
    expectNear(hill[21], (k + 2 * m) / (4 * m * (k + m)));
    expectNear(hill[35], 1 / (4 * CARBON.GLT));
  });

  it('sees a spheroid as a sphere in a conductor that is stretched with it', () => {
    const hill = hillTensor(30, Float64Array.of(900, 0, 0, 0, 1, 0, 0, 0, 1));
    expectNear(hill[0], 1 / 2700);
    expectNear(hill[4], 1 / 3);
  });
});

describe('the orientation average', () => {
  const turn = (axis, angle) => {
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    const matrix = matrixOf(3, (row, column) => (row === column ? 1 : 0));
    matrix[4 * i] = matrix[4 * j] = Math.cos(angle);
    matrix[3 * j + i] = Math.sin(angle);
    matrix[3 * i + j] = -Math.sin(angle);
    return matrix;
  };

  it('equals the mean of the turned tensors, for one without major symmetry', () => {
    const tensor = matrixOf(6, (i, j) =>
      i === j || (i < 3 && j < 3) ? Math.sin(1 + i * i + 5 * j) : 0,
    );
    const angles = Array.from({ length: 8 }, (_, step) => (step * Math.PI) / 4);
    let [sum, orientation, weights] = [new Float64Array(36), new Float64Array(9), 0];
    for (const latitude of gaussLegendre(4).nodes) {
      for (const longitude of angles) {
        for (const spin of angles) {
          const rotation = multiply(turn(2, longitude), turn(1, latitude), turn(0, spin));
          const weight = 1 + 3 * rotation[0] ** 2;
          const mandel = mandelRotation(rotation);
          const moments = matrixOf(3, (i, j) => (rotation[3 * i] * rotation[3 * j]) ** 2);
          sum = combine(1, sum, weight, multiply(mandel, tensor, transpose(mandel)));
          orientation = combine(1, orientation, weight, moments);
          weights += weight;
        }
      }
    }
    const mean = (total) => total.map((entry) => entry / weights);
    expect(relativeDistance(mean(sum), averageTensor(tensor, mean(orientation)))).toBeLessThan(
      1e-13,
    );
  });
});

describe('the fourth moments of an orientation tensor', () => {
  it.each([
    [[1 / 3, 1 / 3, 1 / 3], ISOTROPIC_MOMENTS],
    [
      [0.5, 0.5, 0],
      [3 / 8, 1 / 8, 0, 1 / 8, 3 / 8, 0, 0, 0, 0],
    ],
    [
      [0, 1, 0],
      [0, 0, 0, 0, 1, 0, 0, 0, 0],
    ],
  ])('is known for %j', (tensor, expected) => {
    expect(
      relativeDistance(angularGaussianMoments(tensor), Float64Array.from(expected)),
    ).toBeLessThan(1e-6);
  });

  it.each([[[0.7, 0.2, 0.1]], [[0.02, 0.97, 0.01]]])(
    "is that of a cell's axes for %j",
    (tensor) => {
      const family = {
        shape: 'spheroid',
        count: 3000,
        volumeFraction: 0.01,
        orientation: { tensor },
      };
      const recipe = { size: [1, 1, 1], families: [family], arrangement: 'rsa', minGap: 0 };
      const { particles } = createGenerator(recipe, undefined, 1).generate(0).cell;
      const turns = particles.map(({ rotation }) => rotationMatrix(rotation));
      const counted = matrixOf(3, (i, j) =>
        turns.reduce((sum, turn) => sum + (turn[3 * i] * turn[3 * j]) ** 2 / turns.length, 0),
      );
      expect(relativeDistance(angularGaussianMoments(tensor), counted)).toBeLessThan(0.01);
    },
  );
});
