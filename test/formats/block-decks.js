import { join } from 'node:path';
import { writeInp } from '#formats/decks/inp';
import { scratchFolder } from '#test/support/cli';
import { bend, brickMesh, FIBRE, METAL, TILT } from '../numerics/solvers/fem/support.js';

/** A block in the corner, so that opposite faces have different phases behind them. */
export function blockMesh(unit = 1) {
  const size = [unit, 1.5 * unit, 0.75 * unit];
  return brickMesh({ size, move: bend, phaseAt: ([x, y, z]) => +(x < 0.5 && y < 0.7 && z < 0.5) });
}

export function deckOf(
  mesh,
  { matrix = METAL, material = FIBRE, load = 'elastic', notes = [] } = {},
) {
  const path = join(scratchFolder(), 'cell.inp');
  const cell = { size: mesh.size, particles: [{ rotation: TILT }] };
  writeInp(path, { cell, mesh, phases: { matrix, families: [{ material }] }, load, notes });
  return path;
}
