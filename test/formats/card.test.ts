import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeInp } from '../../src/formats/decks/inp.js';
import { writeTable } from '../../src/formats/tables/write.js';
import { stiffnessToVoigt } from '../../src/materials/mandel.js';
import { stiffnessOf } from '../../src/materials/properties.js';
import { floatColumn, integerColumn } from '../../src/table.js';
import { brickMesh, FIBRE, METAL, relativeError, TILT } from '../fem/support.js';
import { tensorByCalculix } from '../support/calculix.js';
import { rvesweep, scratchFolder, writeInput } from '../support/cli.js';
import { systemTool } from '../support/outside.js';

const NAME = 'glass, 30%';
const stiffness = stiffnessToVoigt(stiffnessOf(FIBRE, TILT));

/** A store whose summary has a stiffness at point 0, a conductivity at 1, and nothing at 2. */
async function storeWithSummary() {
  const nameOf = (at) => `c${Math.floor(at / 6) + 1}${(at % 6) + 1}`;
  const upper = [...stiffness.keys()].filter((at) => at % 6 >= Math.floor(at / 6));
  const means = [
    {
      ...Object.fromEntries(upper.map((at) => [nameOf(at), stiffness[at]])),
      ...{ cte11: 1, cte22: 2, cte33: 3, cte23: 0.4, cte13: 0.5, cte12: 0.6 },
    },
    { k11: 11, k22: 22, k33: 33, k23: 2.3, k13: 1.3, k12: 1.2 },
    {},
  ].map((row) => Object.entries(row).map(([name, value]) => [`${name}Mean`, value]));
  const columns = [
    ...['point', 'n'].map((name) => integerColumn(name, '')),
    ...means.flat().map(([name]) => floatColumn(name, 'Pa', '')),
  ];
  const rows = means.map((row, point) => ({
    point,
    n: point < 2 ? 5 : 0,
    ...Object.fromEntries(row),
  }));
  const store = scratchFolder();
  await writeTable(join(store, NAME, 'summary.arrow'), 'arrow', {
    columns,
    metadata: {},
    rows: [rows],
  });
  return (...args) => rvesweep(['card', ...args, '--store', store]);
}

describe.skipIf(!systemTool('ccx'))('CalculiX', () => {
  test("finds a point's stiffness in a block of the card's material", async () => {
    const card = await storeWithSummary();
    const folder = scratchFolder();
    await card(NAME, '--point', '0', '-o', join(folder, 'card.inp'));
    const block = join(folder, 'block.inp');
    const phases = { matrix: { elasticity: METAL.elasticity }, families: [] };
    const mesh = brickMesh({ bricks: 3 });
    writeInp(block, { cell: { particles: [] }, mesh, phases, load: 'elastic', notes: [] });
    const deck = readFileSync(block, 'utf8').replace(
      '*SOLID SECTION, ELSET=MATRIX, MATERIAL=MATRIX',
      '*INCLUDE, INPUT=card.inp\n*SOLID SECTION, ELSET=MATRIX, MATERIAL=GLASS_30_0',
    );
    const found = tensorByCalculix(writeInput(folder, 'block.inp', deck));
    expect(relativeError(found, stiffness)).toBeLessThan(1e-6);
  });
});

test("expansion and conductivity are in Abaqus's order", async () => {
  const card = await storeWithSummary();
  const [elastic, conducting] = [
    await card(NAME, '--point', '0'),
    await card(NAME, '--point', '1'),
  ];
  expect(elastic.stdout).toContain('*EXPANSION, TYPE=ANISO\n1., 2., 3., 1.2, 1., 0.8\n');
  expect(conducting.stdout).toContain('*CONDUCTIVITY, TYPE=ANISO\n11., 1.2, 22., 1.3, 2.3, 33.\n');
});

test.each([
  [['other'], 'no summary of a campaign named other'],
  [['../other'], 'cannot name a campaign'],
  [[NAME], 'points 0 to 2. Choose one with --point'],
  [[NAME, '--point', '3'], 'no point 3'],
  [[NAME, '--point', '2'], 'none of its samples is done'],
])('card %j is refused', async (args, message) => {
  const { status, stderr } = await (await storeWithSummary())(...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
