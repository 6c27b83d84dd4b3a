// What the table of nonlinear laws gives the columns and the decks.

import { expect, test } from 'vitest';
import { loadingAnalysis } from '#analyses/loading/index';
import { deckContent } from '#operations/deck-content';
import {
  CERAMIC,
  DAMAGING,
  loadingPoint,
  PLASTIC,
  SPHERE_CELL,
} from '#test/numerics/solvers/voxel/nonlinear/cases';

function pointOf(matrix, family) {
  return loadingPoint({ matrix, families: [family], load: { strain: { e11: 0.01 } } });
}

test.each([
  [CERAMIC, { material: CERAMIC }, ['damage', 'plasticStrain']],
  [PLASTIC, { material: CERAMIC }, ['plasticStrain', 'damage']],
  [DAMAGING, { material: PLASTIC }, ['damage', 'plasticStrain', 'particlePlasticStrain']],
  [
    PLASTIC,
    { material: PLASTIC, coating: DAMAGING },
    ['plasticStrain', 'damage', 'particleDamage', 'particlePlasticStrain'],
  ],
])(
  "the matrix's law leads the columns, and other phases add theirs: case %#",
  (matrix, family, expected) => {
    const names = loadingAnalysis.columns(pointOf(matrix, family)).map(({ name }) => name);
    expect(names.slice(names.indexOf('offsetYieldStress') + 1)).toEqual(expected);
  },
);

test('a deck warns of each law that it cannot hold, and of no other', () => {
  const warningsFor = (material) =>
    deckContent(SPHERE_CELL, pointOf(PLASTIC, { material })).warnings;
  expect(warningsFor(CERAMIC)).toEqual([]);
  expect(warningsFor(DAMAGING)).toEqual([
    'the deck has no damage law, so phases with damage stay elastic',
  ]);
});
