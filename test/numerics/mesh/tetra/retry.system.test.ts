import { describe, expect, it } from 'vitest';
import { solidFraction } from '#numerics/geometry/form';
import { buildMesh, meshTetrahedra } from '#numerics/mesh/tetra/mesher';
import { finerPlan, planMesh, summarizeCell } from '#numerics/mesh/tetra/plan';
import { createGenerator } from '#numerics/packing/generator';
import { cube, expectPeriodicFilling, expectWithin, particle } from './support.js';

const PLACES = [0.2, 0.7];
const EIGHT = cube(
  ...PLACES.flatMap((x) => PLACES.flatMap((y) => PLACES.map((z) => particle([x, y, z], 0.2)))),
);

describe('the next try', () => {
  const summary = summarizeCell(EIGHT);
  const plan = planMesh(summary, {});

  it('refines one faulty particle among many, and leaves the others', () => {
    const mesh = buildMesh(EIGHT, finerPlan(plan, summary, [3]), 1);
    expectPeriodicFilling(mesh, EIGHT);
    const counts = EIGHT.particles.map((_, index) => mesh.particles.filter((at) => at === index));
    const others = counts.toSpliced(3, 1).map(({ length }) => length);
    expect(counts[3].length).toBeGreaterThan(1.4 * Math.max(...others));
  });

  it.each([[[]], [[0, 1, 2]]])('takes another lattice if the faulty ones are %j', (faulty) => {
    expect(finerPlan(plan, summary, faulty).spacing).toBeLessThan(plan.spacing);
  });

  it('gives up refining a particle that stays faulty', () => {
    let next = plan;
    for (let tries = 0; tries < 4; tries++) {
      next = finerPlan(next, summary, [3]);
    }
    expect(next.spacing).toBeLessThan(plan.spacing);
  });
});

it('meshes many particles with sharp corners coarsely', () => {
  const form = { shape: 'drilled-sphere', boreRatio: 0.42, orientation: 'random' };
  const families = [{ ...form, count: 32, volumeFraction: 0.18 }];
  const recipe = { size: [1, 1, 1], families, arrangement: 'random', minGap: 0.0005 };
  const { cell } = createGenerator(recipe, undefined, 1).generate(0);
  const mesh = meshTetrahedra(cell, { surfaceError: 0.08 });
  expectPeriodicFilling(mesh, cell);
  expectWithin(mesh.quality.meshedFraction, solidFraction(cell), 0.005);
});
