import { describe, expect, test } from 'vitest';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { apply, invert, matrixOf } from '#numerics/math/matrices';
import { Random } from '#numerics/math/random';
import { sectionLaws, solveLinear } from '#numerics/solvers/section/linear';
import { sectionModel } from '#numerics/solvers/section/model';
import { readReference } from '#test/support/reference';
import { AS4, crowdedCell, entryError, METHODS, RESIN, sectionOf } from './cells.js';

const { entries, tolerances } = readReference('fibres');
const UNIT_STRAINS = [0, 1, 2, 3, 4, 5].map((k) => [0, 1, 2, 3, 4, 5].map((i) => Number(i === k)));

/** A grid with jittered nodes. Phase 1 fills y > 0.5, and the interfaces stay flat. */
function distortedLaminate(count) {
  const random = new Random(1);
  const jitters = Array.from({ length: count ** 2 }, (_, master) => [
    master % (count / 2) === 0 ? 0 : 0.5 * (random.uniform() - 0.5),
    0.5 * (random.uniform() - 0.5),
  ]);
  const grid = (length) =>
    Array.from({ length: length ** 2 }, (_, k) => [k % length, (k / length) | 0]);
  const masters = grid(count + 1).map(([i, j]) => (i % count) + count * (j % count));
  const places = grid(count + 1).flatMap((at, node) =>
    at.map((index, axis) => (index + jitters[masters[node]][axis]) / count),
  );
  const quads = grid(count).flatMap(([i, j]) =>
    [0, 1, count + 2, count + 1].map((step) => i + (count + 1) * j + step),
  );
  return {
    size: [1, 1],
    coordinates: Float64Array.from(places),
    masters: Int32Array.from(masters),
    masterCount: count ** 2,
    quads: Int32Array.from(quads),
    phases: Int32Array.from(grid(count), ([i]) => Number(i >= count / 2)),
  };
}

/** In two equal layers normal to y, the strains 22, 23 and 12 jump so that the traction does not. */
function layerStrains([first, second], mean) {
  const jumping = [1, 3, 5];
  const entry = (law, i, j) => law.tensor[6 * jumping[i] + jumping[j]];
  const sum = matrixOf(3, (i, j) => entry(first, i, j) + entry(second, i, j));
  const misfit = jumping.map((i) => apply(second.tensor, mean)[i] - apply(first.tensor, mean)[i]);
  const jump = apply(invert(sum), misfit);
  return [1, -1].map((sign) =>
    mean.map((value, k) => value + sign * (jump[jumping.indexOf(k)] ?? 0)),
  );
}

function localError(section, method, materials) {
  const laws = sectionLaws(ELASTICITY, materials);
  const model = sectionModel(section, method, laws);
  const response = solveLinear(model, laws);
  const errors = UNIT_STRAINS.map((mean) => {
    const exact = layerStrains(laws, mean);
    const misfit = (value, at) => Math.abs(value - exact[model.phases[(at / 6) | 0]][at % 6]);
    return response
      .strains(mean, 0)
      .map(misfit)
      .reduce((a, b) => Math.max(a, b));
  });
  return { error: Math.max(...errors), tangent: response.tangent };
}

describe.each(METHODS)('%s', (method) => {
  const { localStrainAbsolute, relative } = tolerances.patch;

  test('a homogeneous cell has uniform strain on distorted nodes and on a fibre section', () => {
    const { expected } = entries.find(({ id }) => id === 'patch-homogeneous');
    for (const section of [distortedLaminate(8), sectionOf(crowdedCell(1, 4), 20)]) {
      const { error, tangent } = localError(section, method, [RESIN, RESIN]);
      expect(error).toBeLessThan(localStrainAbsolute);
      const compliance = invert(tangent);
      expect(Math.abs(1 / compliance[7] / expected.E2 - 1)).toBeLessThan(relative);
      expect(Math.abs(-compliance[8] / compliance[7] / expected.nu23 - 1)).toBeLessThan(relative);
      expect(Math.abs(tangent[21] / expected.G23 - 1)).toBeLessThan(relative);
    }
  });

  test('a laminate has its exact strains and stiffness on distorted nodes', () => {
    const { expected } = entries.find(({ id }) => id === 'patch-laminate');
    const { error, tangent } = localError(distortedLaminate(8), method, [RESIN, AS4]);
    expect(error).toBeLessThan(localStrainAbsolute);
    expect(entryError(tangent, expected.C.flat())).toBeLessThan(relative);
  });
});
