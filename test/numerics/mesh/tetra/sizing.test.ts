import { describe, expect, it } from 'vitest';
import { InputError } from '#errors';
import { estimateElements, meshTetrahedra } from '#numerics/mesh/tetra/mesher';
import {
  ballVolume,
  CORNER,
  cube,
  distanceFrom,
  elementVolumes,
  expectPeriodicFilling,
  expectWithin,
  MIDDLE,
  nodesBetween,
  nodesOf,
  particle,
  positionOf,
  TILT,
} from './support.js';

const CENTER = [0.13, 0.41, 0.77];
const RADIUS = 0.38;
const SPHERE = cube(particle(CENTER, RADIUS));

describe('sizing', () => {
  it.each([3000, 10_000, 30_000])('makes about %i elements when asked', (elements) => {
    expectWithin(meshTetrahedra(SPHERE, { elements }).quality.elements, elements, 0.2);
  });

  it.each([
    [1, 1],
    [2, 2],
  ])('at order %i the volume lost goes with the surface error to the power %i', (order, power) => {
    const [coarse, fine] = [0.04, 0.005].map((surfaceError) => {
      const mesh = meshTetrahedra(cube(particle(MIDDLE, RADIUS)), { order, surfaceError });
      expect(mesh.elements.length).toBe((order === 1 ? 4 : 10) * mesh.phases.length);
      return 1 - mesh.quality.meshedFraction / ballVolume(RADIUS);
    });
    expect(Math.abs(Math.log(coarse / fine) / Math.log(8) - power)).toBeLessThan(0.25);
  });

  it('keeps straight edges near the surface error', () => {
    const surfaceError = 0.015;
    const mesh = meshTetrahedra(SPHERE, { surfaceError });
    const onSurface = new Set(nodesBetween(mesh, 0, 1));
    const sags = [...mesh.phases].flatMap((_, element) => {
      const [a, b, , , middle] = nodesOf(mesh, element);
      const [from, to] = [a, b].map((node) => positionOf(mesh, node));
      const midpoint = from.map((value, axis) => (value + to[axis]) / 2);
      return onSurface.has(middle) ? [1 - distanceFrom(CENTER, midpoint) / RADIUS] : [];
    });
    expect(Math.max(...sags)).toBeGreaterThan(0.5 * surfaceError);
    expect(Math.max(...sags)).toBeLessThan(1.6 * surfaceError);
  });

  it('refines interfaces, and leaves the bulk', () => {
    const cell = cube(particle(CENTER, 0.25));
    const [plain, refined] = [1, 2].map((interfaceRefinement) =>
      meshTetrahedra(cell, { interfaceRefinement, order: 1 }),
    );
    expectPeriodicFilling(refined, cell);
    const [before, after] = [plain, refined].map((mesh) => nodesBetween(mesh, 0, 1).length);
    expectWithin(after, 4 * before, 0.3);
    expect(refined.quality.elements).toBeLessThan(3 * plain.quality.elements);
  });

  it('refines thin gaps', () => {
    const cell = cube(particle([0.3, 0.5, 0.5], 0.3), particle([0.73, 0.93, 0.5], 0.3));
    const contact = [0.515, 0.715, 0.5];
    const [plain, refined] = [1, 4].map((gapRefinement) => {
      const mesh = meshTetrahedra(cell, { gapRefinement, order: 1 });
      const near = [...mesh.masters].filter(
        (node) => distanceFrom(contact, positionOf(mesh, node)) < 0.1,
      );
      return { near: near.length, all: mesh.masters.length };
    });
    expect(refined.near / plain.near).toBeGreaterThan(2 * (refined.all / plain.all));
  });

  it.each([
    ['a speck', particle(MIDDLE, 1e-3)],
    ['a disc', particle(CORNER, 0.35, { shape: 'cylinder', aspectRatio: 0.12, rotation: TILT })],
    ['a needle', particle(CORNER, 0.04, { shape: 'spheroid', aspectRatio: 15, rotation: TILT })],
  ])('grades the mesh around %s, and foresees its size within a factor of 2', (_, one) => {
    const { elements } = meshTetrahedra(cube(one), { order: 1 }).quality;
    expect(elements).toBeLessThan(40_000);
    expect(Math.abs(Math.log2(estimateElements(cube(one)) / elements))).toBeLessThan(1);
  });

  it('makes the same mesh every time', () => {
    const first = meshTetrahedra(SPHERE);
    meshTetrahedra(cube(particle(CORNER, 0.4, { shape: 'drilled-sphere' })));
    expect(meshTetrahedra(SPHERE)).toEqual(first);
  });
});

describe('quality figures', () => {
  it('are those of the body-centred lattice in an empty box', () => {
    const mesh = meshTetrahedra(cube(), { order: 1 });
    // Of the 12 elements of each of 4³ bricks, those that cross a face of the box are halved.
    expect(mesh.quality.elements).toBe(12 * 4 ** 3 + 3 * 4 * 4 ** 2);
    expect(Math.max(...elementVolumes(mesh))).toBeCloseTo(1 / (12 * 4 ** 3), 12);
    expect(mesh.quality.minDihedral).toBeCloseTo(45, 9);
    // In brick edges: a whole one has a circumradius of √5 / 4, and so has a half.
    const regularVolume = ((8 * Math.sqrt(3)) / 27) * (Math.sqrt(5) / 4) ** 3;
    const whole = 1 / 12 / regularVolume;
    expect(mesh.quality.minShapeFactor).toBeCloseTo(whole / 2, 9);
    expect(mesh.quality.meanShapeFactor).toBeCloseTo((whole * 768) / 960, 9);
  });
});

describe('refusals', () => {
  it.each([
    [SPHERE, { order: 3 }, /order must be 1 or 2, not 3/],
    [SPHERE, { elements: 5000, surfaceError: 0.02 }, /not by both/],
    [SPHERE, { elements: Number.NaN }, /elements must be between 1 and 10000000, not NaN/],
    [SPHERE, { surfaceError: 0.5 }, /surfaceError must be between/],
    [SPHERE, { gapRefinement: 0.5 }, /gapRefinement must be between 1 and 16/],
    [SPHERE, { surfaceError: 1e-5 }, /would have about .* elements/],
    [cube(particle(MIDDLE, 0.3, { coatingRatio: 1e-7 })), {}, /would have about .* elements/],
    [cube(particle(MIDDLE, 0.51)), {}, /particle 0 overlaps its own periodic image/],
    [cube(particle(CORNER, 0.2), particle([0.7, 0, 0], 0.2)), {}, /0 overlaps particle 1/],
    [cube(particle(MIDDLE, 0.4, { coatingRatio: 0.3 })), {}, /overlaps its own/],
  ])('case %#', (cell, options, message) => {
    expect(() => meshTetrahedra(cell, options)).toThrow(InputError);
    expect(() => meshTetrahedra(cell, options)).toThrow(message);
  });
});
