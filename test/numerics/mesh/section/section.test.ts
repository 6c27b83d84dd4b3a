import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arrayCell, crowdedCell, fibre, sectionOf } from '#test/numerics/solvers/section/cells';
import { validateSection } from './validate-section.js';

const unitCell = (...particles) => ({ size: [1, 1, 1], particles });

const CELLS = {
  'a square array': arrayCell('square', 0.6),
  'a hexagonal array': arrayCell('hexagonal', 0.9),
  'a centred square array': arrayCell('centred', 0.3),
  'touching fibres': arrayCell('square', Math.PI / 4),
  'the closest packing': arrayCell('hexagonal', Math.PI / Math.sqrt(12)),
  'a very thin fibre': arrayCell('square', 1e-8),
  'a fibre on a corner': unitCell(fibre(0, 0, 0.4)),
  'a fibre listed outside the box': unitCell(fibre(-3.1, 7.95, 0.3)),
  'no fibre': unitCell(),
  'a long box': { size: [1, 1, 25], particles: [fibre(0.2, 3, 0.45)] },
  'a lattice rounded in a file': unitCell(
    ...[0, 1, 2].flatMap((i) =>
      [0, 1, 2].map((j) => fibre(+(i / 3 + j * 1e-7).toFixed(7), +(j / 3).toFixed(6), 0.15)),
    ),
  ),
  'a lattice sheared a little': unitCell(
    ...[0, 1].flatMap((i) => [0, 1].map((j) => fibre(i / 2 + j / 200, j / 2, 0.2499))),
  ),
  'a small fibre against a large one': unitCell(fibre(0.5, 0.5, 0.4), fibre(0.9041, 0.5, 0.004)),
  'coatings and families': unitCell(
    fibre(0.25, 0.3, 0.2, { coatingRatio: 0.01 }),
    fibre(0.7, 0.8, 0.1, { family: 1, coatingRatio: 1.5 }),
    fibre(0.7, 0.3, 0.15, { family: 2 }),
  ),
};

describe.each([1, 40])('at resolution %i', (resolution) => {
  test.each(Object.keys(CELLS))('the section of %s is valid', (name) => {
    validateSection(sectionOf(CELLS[name], resolution), CELLS[name]);
  });
});

test('random cells with thin gaps have valid sections, in any box and unit', () => {
  const cells = fc.record({
    seed: fc.nat(),
    count: fc.integer({ min: 1, max: 14 }),
    gap: fc.constantFrom(0, 1e-7, 5e-4, 0.02),
    largest: fc.constantFrom(0.03, 0.2, 0.45),
    height: fc.constantFrom(0.3, 1, 2.7),
    unit: fc.constantFrom(1e-9, 1, 1e6),
    resolution: fc.integer({ min: 1, max: 40 }),
  });
  const property = fc.property(cells, ({ seed, count, unit, resolution, ...options }) => {
    const { size, particles } = crowdedCell(seed, count, options);
    const cell = {
      size: size.map((length) => unit * length),
      particles: particles.map(({ center, radius }) =>
        fibre(unit * center[1], unit * center[2], unit * radius),
      ),
    };
    validateSection(sectionOf(cell, resolution), cell);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([16, 48, 128])('resolution %i gives about its square in cells', (resolution) => {
  for (const cell of [arrayCell('square', 0.35), arrayCell('hexagonal', 0.6), unitCell()]) {
    const share = sectionOf(cell, resolution).phases.length / resolution ** 2;
    expect(Math.abs(share - 1)).toBeLessThan(0.16);
  }
});

test('overlaps and other shapes are refused by name', () => {
  const overlapping = unitCell(fibre(0.05, 0.5, 0.2), fibre(0.5, 0, 0.1), fibre(0.8, 0.5, 0.1));
  expect(() => sectionOf(overlapping, 8)).toThrow('particles[0] and particles[2] overlap by 0.05');
  expect(() => sectionOf(unitCell(fibre(0, 0, 0.51)), 8)).toThrow('overlaps itself');
  const sphere = { ...fibre(0, 0, 0.1), shape: 'sphere' };
  expect(() => sectionOf(unitCell(sphere), 8)).toThrow('particles[0] is a sphere');
});

test('the validator sees a moved node, a wrong phase and a wrong pairing', () => {
  const cell = arrayCell('square', 0.5);
  const spoilers = [
    (section) => section.coordinates.fill(0.95, 0, 1),
    (section) => section.phases.fill(0, 0, 1),
    (section) => section.masters.fill(section.masters.at(-2), -1),
  ];
  for (const spoil of spoilers) {
    const section = sectionOf(cell, 12);
    spoil(section);
    expect(() => validateSection(section, cell)).toThrow();
  }
});
