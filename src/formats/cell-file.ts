import { extname } from 'node:path';
import { InputError } from '../errors.js';
import type { Cell } from '../geometry/cell.js';
import type { Vec3 } from '../math/vectors.js';
import { checkFit, checkUnitBox } from './cell-check.js';
import { csvLines, parseCellCsv } from './cell-csv.js';
import { jsonLines, parseCellJson } from './cell-json.js';
import { writeLines } from './pending-file.js';
import { MEGABYTE, readText } from './text/read-text.js';

const MOST_BYTES = 400 * MEGABYTE;

export interface ReadCellOptions {
  /** The box, for a file that gives none. Without either it is the unit cube. */
  size?: Vec3;
}

/** Reads a cell from our JSON or from a table of centres and radii. Refuses overlapping particles. */
export async function readCell(file: string, options: ReadCellOptions = {}): Promise<Cell> {
  const text = await readText(file, MOST_BYTES);
  if (text.trim() === '') {
    throw new InputError(`${file}: the file is empty`);
  }
  const isJson = /^\s*[{[]/.test(text) || extname(file).toLowerCase() === '.json';
  const listing = isJson ? parseCellJson(text, file) : parseCellCsv(text, file);
  const size = listing.size ?? options.size;
  if (size === undefined) {
    checkUnitBox(listing.particles, file);
  }
  const cell: Cell = { size: size ?? [1, 1, 1], particles: listing.particles };
  checkFit(cell, file, listing.nameOf);
  return cell;
}

/** Writes a table if the name ends in .csv, and else JSON. Either is read back exactly. */
export function writeCell(file: string, cell: Cell): void {
  writeLines(file, extname(file).toLowerCase() === '.csv' ? csvLines(cell) : jsonLines(cell));
}
