// The solver on meshes of bent bricks, where the exact solution is known.

import { describe, expect, test } from 'vitest';
import { CONDUCTION, ELASTICITY } from '#numerics/materials/linear-law';
import { isotropicStiffness } from '#numerics/materials/mandel';
import { conductivityOf, expansionOf, stiffnessOf } from '#numerics/materials/properties';
import { apply, combine, invert, matrixOf } from '#numerics/math/matrices';
import { Random } from '#numerics/math/random';
import { Bisection, markEdges } from '#numerics/solvers/fem/adaptivity/bisection';
import { errorIndicator } from '#numerics/solvers/fem/adaptivity/indicator';
import { EIGHT_POINTS, ShapeGradients } from '#numerics/solvers/fem/element';
import { femModel } from '#numerics/solvers/fem/model';
import { solveMesh } from '#numerics/solvers/fem/solve';
import { effectiveExpansion, forEachPoint } from '#numerics/solvers/fem/strains';
import { bend, brickMesh, FIBRE, METAL, relativeError, TILT } from './support.js';

const TIGHT = 1e-20;
const size = [1, 1.5, 0.75];
const layers = ([x]) => Number(x < 0.5);
const block = ([x, y, z]) => Number(x < 0.5 && y < 0.5 && z < 0.5);

function elasticModel(shape, materials = [METAL, FIBRE]) {
  return femModel(brickMesh(shape), ELASTICITY, ({ phase }) => stiffnessOf(materials[phase], TILT));
}

/** Swaps stress and strain in the components that act across the layers, and back. */
function swapped(tensor, across) {
  const order = Math.sqrt(tensor.length);
  return across.reduce((before, k) => {
    const at = (i, j) => before[order * i + j];
    return matrixOf(order, (i, j) => {
      if (i === k) {
        return (j === k ? 1 : -at(k, j)) / at(k, k);
      }
      return j === k ? at(i, k) / at(k, k) : at(i, j) - (at(i, k) * at(k, j)) / at(k, k);
    });
  }, tensor);
}

/** Of equal layers: what is continuous across them is uniform, so the rest averages. */
function laminate(first, second, across) {
  return swapped(combine(0.5, swapped(first, across), 0.5, swapped(second, across)), across);
}

describe('on curved elements', () => {
  test('the patch test gives a uniform strain at every point', () => {
    const solution = solveMesh(elasticModel({ size, move: bend }, [FIBRE]), TIGHT);
    let worst = 0;
    forEachPoint(solution, (_element, _volume, strains) => {
      strains.forEach((strain, at) => {
        worst = Math.max(worst, Math.abs(strain - (at % 7 === 0 ? 1 : 0)));
      });
    });
    expect(worst).toBeLessThan(1e-9);
    expect(relativeError(solution.tensor, stiffnessOf(FIBRE, TILT))).toBeLessThan(1e-13);
  });

  test('an anisotropic laminate is exact, and shows no error', () => {
    const solution = solveMesh(elasticModel({ size, move: bend, phaseAt: layers }), TIGHT);
    const exact = laminate(stiffnessOf(METAL), stiffnessOf(FIBRE, TILT), [0, 4, 5]);
    expect(relativeError(solution.tensor, exact)).toBeLessThan(1e-12);
    const { byLoad } = errorIndicator(solution, Array(6).fill(exact[0]));
    expect(Math.max(...byLoad)).toBeLessThan(1e-12);
  });

  test('a conducting laminate is exact', () => {
    const tensors = [METAL, FIBRE].map((material) => conductivityOf(material, TILT));
    const mesh = brickMesh({ size, move: bend, phaseAt: layers });
    const { tensor } = solveMesh(
      femModel(mesh, CONDUCTION, ({ phase }) => tensors[phase]),
      TIGHT,
    );
    expect(relativeError(tensor, laminate(...tensors, [0]))).toBeLessThan(1e-12);
  });

  test("the expansion of two anisotropic phases obeys Rosen and Hashin's relation", () => {
    const solution = solveMesh(elasticModel({ size, move: bend, phaseAt: block }), TIGHT);
    const strains = [METAL, FIBRE].map((material) => expansionOf(material, TILT));
    const [first, second] = [METAL, FIBRE].map((material) => invert(stiffnessOf(material, TILT)));
    const stress = apply(
      invert(combine(1, second, -1, first)),
      combine(1, strains[1], -1, strains[0]),
    );
    const exact = combine(
      1,
      strains[0],
      1,
      apply(combine(1, invert(solution.tensor), -1, first), stress),
    );
    effectiveExpansion(solution, ({ phase }) => strains[phase]).forEach((value, k) => {
      expect(value / METAL.cte).toBeCloseTo(exact[k] / METAL.cte, 8);
    });
  });

  test('a layer of void leaves plane stress, and nothing across it', () => {
    const empty = { elasticity: { E: 0, nu: 0 } };
    const model = elasticModel({ move: bend, phaseAt: layers }, [METAL, empty]);
    const { tensor, converged } = solveMesh(model, 1e-9);
    const { E, nu } = METAL.elasticity;
    expect(converged).toBe(true);
    expect(tensor[0] / E).toBeCloseTo(0, 9);
    expect(tensor[7] / E).toBeCloseTo(0.5 / (1 - nu ** 2), 9);
  });
});

test('the indicator of a smooth field falls with the fourth power of the size, or faster', () => {
  const energyError = (bricks) => {
    const model = elasticModel({ bricks });
    const { coordinates, masters } = model.mesh;
    const fluctuation = new Float64Array(18 * masters.length);
    masters.forEach((_, node) => {
      fluctuation[18 * node] = Math.sin(
        2 * Math.PI * (coordinates[3 * node] + coordinates[3 * node + 1]),
      );
    });
    return errorIndicator({ model, fluctuation }, Array(6).fill(1)).byLoad[0];
  };
  // On so regular a mesh some jumps fall with the sixth power, and they still count at this size.
  const slope = Math.log2(energyError(6) / energyError(12));
  expect(slope).toBeGreaterThan(4);
  expect(slope).toBeLessThan(5);
});

test('the iterations barely grow with the mesh', () => {
  const iterationsOn = (bricks) =>
    solveMesh(elasticModel({ bricks, phaseAt: block }), 1e-8).iterations;
  const [coarse, fine] = [iterationsOn(4), iterationsOn(12)];
  expect(coarse).toBeGreaterThan(3);
  expect(fine).toBeLessThanOrEqual(coarse + 4);
});

test('a phase that differs only in its first Lamé constant makes three load cases alike', () => {
  // Hill (1963): with one shear modulus, the bulk modulus does not depend on the geometry.
  const bulks = [2, 3];
  const mesh = brickMesh({ bricks: 8, phaseAt: block });
  const model = femModel(mesh, ELASTICITY, ({ phase }) =>
    isotropicStiffness({ bulk: bulks[phase], shear: 1 }),
  );
  const { tensor, converged } = solveMesh(model, 1e-12);
  const bulk = 1 / (7 / 8 / (bulks[0] + 4 / 3) + 1 / 8 / (bulks[1] + 4 / 3)) - 4 / 3;
  expect(converged).toBe(true);
  expect(relativeError(tensor, isotropicStiffness({ bulk, shear: 1 }))).toBeLessThan(2e-4);
});

describe('bisection at random', () => {
  const coarse = elasticModel({ size, move: bend, phaseAt: layers });
  const random = new Random(7);
  let { mesh } = coarse;
  for (let round = 0; round < 5; round++) {
    const errors = Float64Array.from(mesh.regionOf, () => random.uniform());
    mesh = new Bisection(mesh, markEdges(mesh, errors, 0.05)).mesh;
  }

  test('leaves two elements on every face of the periodic mesh', () => {
    const faces = new Map();
    for (let first = 0; first < mesh.elements.length; first += 10) {
      for (const face of [
        [0, 1, 2, 4, 5, 6],
        [0, 1, 3, 4, 7, 8],
        [0, 2, 3, 6, 7, 9],
        [1, 2, 3, 5, 8, 9],
      ]) {
        const key = face
          .map((node) => mesh.masters[mesh.elements[first + node]])
          .sort()
          .join();
        faces.set(key, (faces.get(key) ?? 0) + 1);
      }
    }
    expect(mesh.regionOf.length).toBeGreaterThan(3 * coarse.mesh.regionOf.length);
    expect(new Set(faces.values())).toEqual(new Set([2]));
  });

  test('keeps the volume of each phase', () => {
    const shapes = new ShapeGradients(mesh, EIGHT_POINTS);
    const volumes = [0, 0];
    mesh.regionOf.forEach((region, element) => {
      shapes.moveTo(element);
      volumes[region] += shapes.volume;
    });
    expect(volumes).toEqual([expect.closeTo(0.5625, 12), expect.closeTo(0.5625, 12)]);
  });
});
