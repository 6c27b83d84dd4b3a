// A homogenized material for Abaqus, which orders components 11 22 33 12 13 23.

import type { Matrix } from '#numerics/math/matrices';
import { comment, inLines, label, real, reals } from './syntax.js';

/** Our index of each of Abaqus's components. */
const ABAQUS_ORDER = [0, 1, 2, 5, 4, 3];

export interface CardMaterial {
  name: string;
  /** Any text, for the comments at the top. */
  notes: string[];
  /** Voigt with engineering shear, 6×6, order 11 22 33 23 13 12. */
  stiffness?: Matrix;
  /** Tensor components, in that order. */
  expansion?: number[];
  /** 3×3. */
  conductivity?: Matrix;
}

export function materialCard(material: CardMaterial): string {
  const { name, notes, stiffness, expansion, conductivity } = material;
  const lines = [...notes.flatMap(comment), `*MATERIAL, NAME=${label(name)}`];
  if (stiffness !== undefined) {
    const entries = upperTriangle(ABAQUS_ORDER, (i, j) => stiffness[6 * i + j]);
    lines.push('*ELASTIC, TYPE=ANISOTROPIC', ...inLines(entries.map(real), 8));
  }
  if (expansion !== undefined) {
    // Abaqus multiplies these by the temperature change to get engineering shear strains.
    const strains = ABAQUS_ORDER.map((k) => (k < 3 ? 1 : 2) * expansion[k]);
    lines.push('*EXPANSION, TYPE=ANISO', reals(strains));
  }
  if (conductivity !== undefined) {
    const entries = upperTriangle([0, 1, 2], (i, j) => conductivity[3 * i + j]);
    lines.push('*CONDUCTIVITY, TYPE=ANISO', reals(entries));
  }
  return `${lines.join('\n')}\n`;
}

/** Column by column, each from the top down to the diagonal. */
function upperTriangle(order: number[], entry: (row: number, column: number) => number): number[] {
  return order.flatMap((column, place) =>
    order.slice(0, place + 1).map((row) => entry(row, column)),
  );
}
