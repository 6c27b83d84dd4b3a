// Decks of small hand-made meshes, run by CalculiX as they are.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeInp } from '../../src/formats/decks/inp.js';
import { stiffnessToVoigt } from '../../src/materials/mandel.js';
import { VOID } from '../../src/materials/material.js';
import { conductivityOf, stiffnessOf } from '../../src/materials/properties.js';
import { modelOf } from '../../src/solvers/fem/model.js';
import { CONDUCTION, ELASTICITY } from '../../src/solvers/fem/physics.js';
import { solveMesh } from '../../src/solvers/fem/solve.js';
import { bend, brickMesh, FIBRE, METAL, relativeError, TILT } from '../fem/support.js';
import { runCalculix, tensorByCalculix } from '../support/calculix.js';
import { scratchFolder } from '../support/cli.js';
import { systemTool } from '../support/outside.js';

/** A block in the corner, so that opposite faces have different phases behind them. */
function blockMesh(unit = 1) {
  const size = [unit, 1.5 * unit, 0.75 * unit];
  return brickMesh({ size, move: bend, phaseAt: ([x, y, z]) => +(x < 0.5 && y < 0.7 && z < 0.5) });
}

function deckOf(mesh, { matrix = METAL, material = FIBRE, load = 'elastic', notes = [] } = {}) {
  const path = join(scratchFolder(), 'cell.inp');
  const cell = { size: mesh.size, particles: [{ rotation: TILT }] };
  writeInp(path, { cell, mesh, phases: { matrix, families: [{ material }] }, load, notes });
  return path;
}

function ourTensor(mesh, physics, property, material) {
  const model = modelOf(mesh, physics, ({ phase }) => property(phase ? material : METAL, TILT));
  return solveMesh(model, 1e-10).tensor;
}

describe.skipIf(!systemTool('ccx'))('CalculiX', () => {
  test.each([
    ['a turned anisotropic particle', FIBRE, 1],
    ['a void on the corner, in a cell of size 1e-9', VOID, 1e-9],
    ['a cell of size 1e6', FIBRE, 1e6],
  ])('gives our stiffness for %s', (_, material, unit) => {
    const mesh = blockMesh(unit);
    const ours = stiffnessToVoigt(ourTensor(mesh, ELASTICITY, stiffnessOf, material));
    expect(relativeError(tensorByCalculix(deckOf(mesh, { material })), ours)).toBeLessThan(1e-3);
  });

  test('gives our conductivity', () => {
    const mesh = blockMesh();
    const ours = ourTensor(mesh, CONDUCTION, conductivityOf, FIBRE);
    const theirs = tensorByCalculix(deckOf(mesh, { load: 'conduction' }));
    expect(relativeError(theirs, ours)).toBeLessThan(1e-3);
  });

  test('follows the hardening curve in tension, then takes a shear stress and heat', () => {
    const plasticity = { yieldStress: 100e6, h: 400e6, q: 0.4 };
    const mesh = brickMesh({ size: [1, 2, 3], bricks: 3 });
    const byStress = [false, true, true, true, true, true];
    const load = [
      { steps: 4, end: { byStress, values: [0.02, 0, 0, 0, 0, 0], temperatureChange: 0 } },
      {
        steps: 2,
        end: { byStress, values: [0.02, 0, 0, 1e7 * Math.SQRT2, 0, 0], temperatureChange: 50 },
      },
    ];
    const increments = runCalculix(deckOf(mesh, { matrix: { ...METAL, plasticity }, load }));
    const { E, nu } = METAL.elasticity;
    const [pulled, last] = [increments[3], increments.at(-1)];
    for (const { strain, stress } of increments.slice(0, 4)) {
      expect(stress[0] / (100e6 + 400e6 * (strain[0] - stress[0] / E) ** 0.4)).toBeCloseTo(1, 2);
    }
    expect(pulled.strain[0]).toBe(0.02);
    expect((pulled.stress[0] - last.stress[0]) / (E * METAL.cte * 50)).toBeCloseTo(1, 2);
    expect(last.stress[3] / 1e7).toBeCloseTo(1, 3);
    expect((last.strain[3] * E) / (2 + 2 * nu) / 1e7).toBeCloseTo(1, 2);
  });
});

/** The data lines after each use of a keyword, split into numbers. */
function dataAfter(deck, keyword) {
  const blocks = deck.split(/^\*/m).filter((block) => block.startsWith(keyword));
  const lines = blocks.flatMap((block) => block.trim().split('\n').slice(1));
  return lines.map((line) => line.split(',').map(Number));
}

test.each([FIBRE, VOID])('nothing is eliminated twice, or eliminated and then used', (material) => {
  const deck = readFileSync(deckOf(blockMesh(), { material }), 'utf8');
  const numbers = dataAfter(deck, 'EQUATION').flat();
  const eliminated = [];
  const used = new Set(
    dataAfter(deck, 'BOUNDARY').map(([node, direction]) => `${node} ${direction}`),
  );
  for (let at = 0; at < numbers.length; at += 1 + 3 * numbers[at]) {
    eliminated.push(`${numbers[at + 1]} ${numbers[at + 2]}`);
    for (let term = 1; term < numbers[at]; term++) {
      used.add(`${numbers[at + 3 * term + 1]} ${numbers[at + 3 * term + 2]}`);
    }
  }
  expect(eliminated.length).toBeGreaterThan(400);
  expect(new Set(eliminated).size).toBe(eliminated.length);
  expect(eliminated.filter((freedom) => used.has(freedom))).toEqual([]);
});

test('nodal output asks for totals in the form that Abaqus knows too', () => {
  const deck = readFileSync(deckOf(blockMesh()), 'utf8');
  expect(new Set(deck.match(/TOTALS=\w+/g))).toEqual(new Set(['TOTALS=YES']));
});

test("a user's text stays a comment, and lines and fields keep to the readers' limits", () => {
  const notes = ['a\n*INCLUDE, INPUT=other\r*STEP\u2028é', 'x'.repeat(400)];
  const lines = readFileSync(deckOf(blockMesh(1 / 30), { notes }), 'utf8').split('\n');
  expect(lines.filter((line) => /INCLUDE|xxx/.test(line) && !line.startsWith('** '))).toEqual([]);
  expect(lines.join('').replaceAll('** ', '')).toContain('x'.repeat(400));
  expect(lines.filter((line) => !/^[ -~]{0,256}$/.test(line))).toEqual([]);
  const fields = lines.filter((line) => /^[-\d]/.test(line)).flatMap((line) => line.split(','));
  expect(fields.filter((field) => field.length > 20)).toEqual([]);
});
