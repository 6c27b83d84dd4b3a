import { describe, expect, it } from 'vitest';
import { solidFraction } from '#numerics/geometry/form';
import { meshTetrahedra } from '#numerics/mesh/tetra/mesher';
import { randomCase } from '../../../../bench/mesh-cases.js';
import {
  ballVolume,
  CORNER,
  cube,
  distanceFrom,
  expectPeriodicFilling,
  expectWithin,
  MIDDLE,
  nodesBetween,
  particle,
  positionOf,
  TILT,
  volumesBy,
} from './support.js';

function checkedMesh(cell, options = {}) {
  const mesh = meshTetrahedra(cell, options);
  expectPeriodicFilling(mesh, cell);
  return mesh;
}

describe('random cells', () => {
  // Every shape twice, the second time coated.
  it.each([1, 2, 3, 4, 5, 6, 8, 23, 7, 12, 49, 54, 56, 98, 347, 469])('seed %i', (seed) => {
    const { cell, options } = randomCase(seed);
    const { quality } = checkedMesh(cell, { ...options, order: 2 });
    expectWithin(quality.meshedFraction, solidFraction(cell), 0.015);
  });
});

describe('spheres in awkward places', () => {
  it.each([
    ['centred on a corner', [particle(CORNER, 0.3)]],
    ['centred on an edge', [particle([0, 0, 0.4], 0.3)]],
    ['tangent to a face', [particle([0.3, 0.5, 0.5], 0.3)]],
    ['tangent to three faces', [particle([0.3, 0.3, 0.3], 0.3)]],
    ['a hair through a face', [particle([0.3 - 1e-9, 0.47, 0.52], 0.3)]],
    ['given outside the box', [particle([-3.2, 7.1, 1], 0.3)]],
    ['touching their own images', [particle(MIDDLE, 0.5)]],
    ['touching each other', [CORNER, MIDDLE].map((at) => particle(at, Math.sqrt(3) / 4))],
    ['of very unequal size', [particle(MIDDLE, 0.3), particle([0.5, 0.5, 0.8045], 0.004)]],
  ])('%s', (_, particles) => {
    const mesh = checkedMesh(cube(...particles));
    const volumes = volumesBy(mesh, mesh.particles);
    particles.forEach(({ radius }, index) => {
      expectWithin(volumes[index], ballVolume(radius), 0.005);
    });
    expect(mesh.quality.minShapeFactor).toBeGreaterThan(1e-4);
  });
});

describe('sharp edges', () => {
  const cylinder = (center, radius) =>
    particle(center, radius, { shape: 'cylinder', aspectRatio: 1 });

  it.each([
    ['an end in a face of the box', [cylinder([0.25, 0.5, 0.5], 0.25)]],
    ['ends that touch', [cylinder([0.26, 0.5, 0.5], 0.24), cylinder([0.74, 0.55, 0.5], 0.24)]],
  ])('cylinders with %s', (_, particles) => {
    const mesh = checkedMesh(cube(...particles), { surfaceError: 0.06 });
    const volumes = volumesBy(mesh, mesh.particles);
    particles.forEach(({ radius }, index) => {
      expectWithin(volumes[index], 2 * Math.PI * radius ** 3, 0.01);
    });
  });

  it('a bored sphere on a corner is a napkin ring', () => {
    const ring = { shape: 'drilled-spheroid', aspectRatio: 1, boreRatio: 0.6, rotation: TILT };
    const mesh = checkedMesh(cube(particle(CORNER, 0.4, ring)));
    expectWithin(volumesBy(mesh, mesh.phases)[1], ballVolume(0.8 * 0.4), 0.003);
  });
});

describe('boxes', () => {
  it.each([1e-9, 1e6])('a length scale of %d changes nothing', (unit) => {
    const cell = {
      size: [unit, unit, unit],
      particles: [particle([0.11 * unit, 0.23 * unit, 0.86 * unit], 0.33 * unit)],
    };
    const mesh = checkedMesh(cell);
    const plain = meshTetrahedra(cube(particle([0.11, 0.23, 0.86], 0.33)));
    expectWithin(volumesBy(mesh, mesh.phases)[1], ballVolume(0.33 * unit), 0.003);
    expectWithin(mesh.quality.elements, plain.quality.elements, 0.03);
  });

  it.each([[[0.9, 1.3, 2.1]], [[6, 1, 1]], [[3, 3, 0.85]]])('of sides %j', (size) => {
    const mesh = checkedMesh({ size, particles: [particle([0.1, 0.2, 0.3], 0.4)] });
    expectWithin(volumesBy(mesh, mesh.phases)[1], ballVolume(0.4), 0.003);
  });

  it('without particles', () => {
    expect(new Set(checkedMesh(cube()).phases)).toEqual(new Set([0]));
  });
});

describe('phases', () => {
  it.each([0.03, 0.4])('a coating of %d radii lies between its two spheres', (coatingRatio) => {
    const center = [0.1, 0.2, 0.3];
    const outer = 0.3 * (1 + coatingRatio);
    const mesh = checkedMesh(cube(particle(center, 0.3, { coatingRatio })));
    const volumes = volumesBy(mesh, mesh.phases);
    expectWithin(volumes[1], ballVolume(0.3), 0.003);
    expectWithin(volumes[2], ballVolume(outer) - ballVolume(0.3), 0.01);
    expect(nodesBetween(mesh, 0, 1)).toEqual([]);
    for (const [phase, radius] of [
      [0, outer],
      [1, 0.3],
    ]) {
      const errors = nodesBetween(mesh, phase, 2).map((node) =>
        Math.abs(distanceFrom(center, positionOf(mesh, node)) / radius - 1),
      );
      expect(errors.filter((error) => error < 1e-6).length / errors.length).toBeGreaterThan(0.98);
    }
  });

  it('a thin coating on a coarse mesh has no holes', () => {
    const form = { shape: 'crossed-spheroids', aspectRatio: 2.3, coatingRatio: 0.07 };
    const cell = cube(particle([0.1, 0.5, 0], 0.2, { ...form, rotation: TILT }));
    expect(nodesBetween(checkedMesh(cell, { elements: 1 }), 0, 1)).toEqual([]);
  });

  it('each family has its own, so that one can be a void', () => {
    const mesh = checkedMesh(cube(particle(CORNER, 0.4), particle(MIDDLE, 0.3, { family: 1 })));
    const volumes = volumesBy(mesh, mesh.phases);
    expect(Object.keys(volumes)).toEqual(['0', '1', '3']);
    expectWithin(volumes[1], ballVolume(0.4), 0.003);
    expectWithin(volumes[3], ballVolume(0.3), 0.003);
  });
});
