// Decks of small hand-made meshes, run by CalculiX as they are.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { VOID } from '#numerics/materials/material';
import { FIBRE } from '../numerics/solvers/fem/support.js';
import { blockMesh, deckOf } from './block-decks.js';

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
