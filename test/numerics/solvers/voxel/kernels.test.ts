// The SIMD kernels against the plain version.

import { describe, expect, test } from 'vitest';
import { ELASTICITY, lawToVoigt, PHYSICS } from '#numerics/materials/linear-law';
import { VOID } from '#numerics/materials/material';
import { dot } from '#numerics/math/matrices';
import { Random } from '#numerics/math/random';
import { gridOfImage } from '#numerics/mesh/voxel/grid';
import { voxelize } from '#numerics/mesh/voxel/voxelize';
import { tensorDistance } from '#numerics/solvers/refinement';
import { mediumOf } from '#numerics/solvers/voxel/composite-voxels/medium';
import { Mixer } from '#numerics/solvers/voxel/composite-voxels/mixing';
import { homogenizeGrid } from '#numerics/solvers/voxel/linear/homogenize';
import { forEachVoxel, LinearSystem } from '#numerics/solvers/voxel/wasm/linear-system';
import { indicesOf, PlainSolver, unitVector } from './plain.js';
import { CARBON, CERAMIC, EPOXY, GLASS, imageOf, METAL, phasesOf, relativeGap } from './support.js';

const SIZE = [1, 1.3, 0.8];

/** A coated sphere, a turned anisotropic spheroid and a void, so near that they share voxels. */
const MIXED = {
  size: SIZE,
  particles: [
    { shape: 'sphere', center: [0.1, 0.2, 0.3], radius: 0.27, coatingRatio: 0.2 },
    {
      shape: 'spheroid',
      center: [0.6, 0.62, 0.4],
      radius: 0.17,
      aspectRatio: 2,
      rotation: [0.8, 0.2, 0.4, -0.4],
      family: 1,
    },
    { shape: 'sphere', center: [0.15, 0.95, 0.6], radius: 0.16, family: 2 },
  ],
};
const PHASES = phasesOf(METAL, CERAMIC, CARBON, VOID);
PHASES.families[0].coating = GLASS;

/** Cut voxels of isotropic solids alone have a shorter record and a kernel of their own. */
const ISOTROPIC = { ...PHASES, families: PHASES.families.with(1, { material: EPOXY }) };

/** Every butterfly, with and without twiddle factors, and every length of a row's last group. */
const SHAPES = [
  [8, 6, 5],
  [5, 16, 3],
  [6, 7, 10],
  [15, 2, 9],
  [22, 25, 1],
  [1, 12, 14],
];

/** Moves fields between the plain version's order and the kernels' lanes, axes and units. */
function fieldsIn(system) {
  const { countX, countY, countZ, unknowns, planeBytes, rowBytes, groupBytes } =
    system.layout.globals;
  const floats = new Float32Array(system.buffer);
  const floatOf = (field, side, index) => {
    const [x, y, z] = indicesOf(Math.floor(index / unknowns), [countX, countY]);
    const unknown = unknowns === 1 ? 0 : system.axes.indexOf(index % 3);
    const group = field + z * planeBytes + y * rowBytes + (x >> 2) * groupBytes;
    return group / 4 + 8 * unknown + 4 * side + (x & 3);
  };
  const length = unknowns * countX * countY * countZ;
  const random = new Random(length);
  const edge = system.grid.size[system.axes[0]] / countX;
  return {
    /** Fills one load case of a field with noise, and returns it. */
    fill: (field, side) =>
      Float64Array.from({ length }, (_, index) => {
        floats[floatOf(field, side, index)] = random.normal();
        return edge * floats[floatOf(field, side, index)];
      }),
    values: (field, side) =>
      Float64Array.from({ length }, (_, index) => edge * floats[floatOf(field, side, index)]),
    forces: (field, side) =>
      Float64Array.from(
        { length },
        (_, index) => (system.frame.modulus / edge) * floats[floatOf(field, side, index)],
      ),
  };
}

describe.each([
  ['elastic', 'any', PHASES],
  ['elastic', 'isotropic', ISOTROPIC],
  ['conduction', 'any', PHASES],
])('%s, with %s solids', (type, _solids, phases) => {
  const physics = PHYSICS[type];

  test.each(SHAPES)('the stencil gives the plain forces on %i × %i × %i', (...shape) => {
    const grid = voxelize(MIXED, shape);
    const system = new LinearSystem(grid, mediumOf(physics, phases, grid.regions));
    const plain = new PlainSolver(grid, system.medium);
    const { direction, work } = system.layout;
    const fields = fieldsIn(system);
    const given = [0, 1].map((side) => fields.fill(direction, side));
    const energy = system.kernel.applyStencil(direction, work, false, false);
    const expected = given.map((field) => plain.respond(field).forces);
    expect(relativeGap(fields.forces(work, 0), expected[0])).toBeLessThan(2e-6);
    expect(relativeGap(fields.forces(work, 1), expected[1])).toBeLessThan(2e-6);
    const plainEnergy = dot(given[0], expected[0]) + dot(given[1], expected[1]);
    expect((system.frame.modulus * energy) / plainEnergy).toBeCloseTo(1, 5);
  });

  test.each(SHAPES)('the preconditioner inverts a uniform medium on %i × %i × %i', (...shape) => {
    const grid = gridOfImage(imageOf(shape, () => 0, SIZE));
    const system = new LinearSystem(grid, mediumOf(physics, phasesOf(METAL), grid.regions));
    const plain = new PlainSolver(grid, system.medium);
    const { kernel, layout } = system;
    const fields = fieldsIn(system);
    const given = [0, 1].map((side) => fields.fill(layout.direction, side));
    kernel.applyStencil(layout.direction, layout.residual, false, false);
    const product = kernel.precondition(layout.residual, layout.work, 0, system.reference.coupling);
    kernel.updateDirection(layout.solutions[0], layout.direction, layout.work, 0, 0);
    // The mean and the hourglass modes are lost, but they have no forces.
    const expected = given.map((field) => plain.respond(field).forces);
    for (const side of [0, 1]) {
      const { forces } = plain.respond(fields.values(layout.direction, side));
      expect(relativeGap(forces, expected[side])).toBeLessThan(1e-5);
    }
    const plainEnergy = dot(given[0], expected[0]) + dot(given[1], expected[1]);
    expect((system.frame.modulus * product) / plainEnergy).toBeCloseTo(1, 5);
  });

  test.each([
    [6, 5, 4],
    [1, 9, 6],
  ])('a whole solve gives the plain tensor and fields on %i × %i × %i', (...shape) => {
    const grid = voxelize(MIXED, shape);
    const { system, ...law } = homogenizeGrid(physics, grid, phases, 1e-9);
    const { tensor, thermalStress } = lawToVoigt(law);
    const plain = new PlainSolver(grid, system.medium);
    const { order } = plain;
    expect(tensorDistance(tensor, plain.tensor())).toBeLessThan(2e-6);
    if (physics === ELASTICITY) {
      expect(relativeGap(thermalStress, plain.meanFlux(new Float64Array(6), 1))).toBeLessThan(2e-6);
    }
    const underLast = [];
    forEachVoxel(system, (_voxel, _gradients, fluxes) =>
      underLast.push(...fluxes.subarray(-order)),
    );
    const expected = plain.solve(unitVector(order, order - 1)).flatMap((flux) => [...flux]);
    expect(relativeGap(underLast, expected)).toBeLessThan(1e-3);
  });
});

test('cut voxels of isotropic solids, which take a shorter way, have the plain laws', () => {
  const grid = voxelize(MIXED, [6, 5, 4]);
  const medium = mediumOf(ELASTICITY, ISOTROPIC, grid.regions);
  const mixer = new Mixer(medium, grid);
  new PlainSolver(grid, medium).laws.forEach((expected, voxel) => {
    if (grid.voxels[voxel] < 0) {
      const { tensor, thermalStress } = mixer.mix(~grid.voxels[voxel]);
      expect(relativeGap(tensor, expected.tensor)).toBeLessThan(1e-12);
      expect(relativeGap(thermalStress, expected.thermalStress)).toBeLessThan(1e-12);
    }
  });
});

test('the mixed cell has voxels of three phases and more', () => {
  const { firstPart, count } = voxelize(MIXED, [6, 5, 4]).cuts;
  const parts = Array.from({ length: count }, (_, cut) => firstPart[cut + 1] - firstPart[cut]);
  expect(Math.max(...parts)).toBeGreaterThanOrEqual(4);
});
