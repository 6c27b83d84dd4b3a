import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeInp } from '#formats/decks/inp';
import { tensorByCalculix } from '#test/support/calculix';
import { scratchFolder, writeInput } from '#test/support/cli';
import { systemTool } from '#test/support/outside';
import { brickMesh, METAL, relativeError } from '../numerics/solvers/fem/support.js';
import { NAME, stiffness, storeWithSummary } from './summary-store.js';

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
