// `points:`, a design that is no grid: a list of mappings, or a CSV file with paths as headers.

import { resolve } from 'node:path';
import { InputError } from '#errors';
import { type CsvTable, readCsv } from '#formats/text/csv';
import { type DecimalMark, splitNumber } from '#formats/text/numbers';
import { readText } from '#formats/text/read-text';
import { LIMITS } from '../document/limits.js';
import { faultAt, formatNode } from '../document/messages.js';
import type { Node, Path } from '../document/tree.js';
import { parseTree } from '../document/yaml.js';
import { CAMPAIGN_OUTLINE } from '../schema/campaign-schema.js';
import { numericField, outlineAt } from '../schema/outline.js';
import { resolvePath } from '../schema/spelling.js';
import {
  type Axis,
  checkPointCount,
  refuseRepeats,
  type Step,
  stepOf,
  stepOfMapping,
  sweptPath,
} from './axis.js';

interface PointColumn {
  path: Path;
  unit: string;
  takesNumber: boolean;
}

const EXPECTED = 'expected a list of mappings from paths to values, or the name of a CSV file';

/** A header such as `matrix.E [GPa]` gives its unit to the bare numbers below it. */
const HEADER_WITH_UNIT = /^(.{1,100}?)(?:\[(?!\d+\])(.+)\]|\((.+)\))$/;

export async function readListedPoints(node: Node, folder: string): Promise<Axis> {
  if (typeof node.value === 'string') {
    return { origin: node.origin, steps: await readPointsFile(node, folder) };
  }
  if (!node.items?.length) {
    throw faultAt(node, ['points'], EXPECTED);
  }
  const steps = node.items.map((item, index) => {
    if (item.entries === undefined) {
      throw faultAt(item, ['points', index], EXPECTED);
    }
    return stepOfMapping(item, []);
  });
  return { origin: node.origin, steps };
}

async function readPointsFile(node: Node, folder: string): Promise<Step[]> {
  const file = resolve(folder, formatNode(node));
  const text = await readText(file, LIMITS.pointsFileBytes).catch((error: InputError) => {
    throw faultAt(node, ['points'], error.message);
  });
  const table = readCsv(text, file, namesField);
  if (table.rows.length === 0) {
    throw new InputError(`${file}:${table.headerLine}: there are no points below this header`);
  }
  checkPointCount(table.rows.length, file);
  const columns = columnsOf(table, `${file}:${table.headerLine}`);
  return table.rows.map(({ line, cells }) =>
    columns.flatMap((column, index) => {
      const value = cellNode(cells[index], `${file}:${line}`, column, table.decimalMark);
      return value.value === '' ? [] : stepOf(column.path, value);
    }),
  );
}

function splitHeader(name: string): { dotted: string; unit: string } {
  const match = HEADER_WITH_UNIT.exec(name);
  const unit = (match?.[2] ?? match?.[3] ?? '').trim();
  return { dotted: match?.[1] ?? name, unit: unit === '-' || unit === '1' ? '' : unit };
}

function namesField(name: string): boolean {
  try {
    resolvePath(splitHeader(name).dotted, '');
    return true;
  } catch {
    return false;
  }
}

function columnsOf({ header }: CsvTable, origin: string): PointColumn[] {
  const columns = header.map(splitHeader).map(({ dotted, unit }) => {
    const path = sweptPath(dotted, origin);
    return {
      path,
      unit,
      takesNumber: numericField(outlineAt(CAMPAIGN_OUTLINE, path)) !== undefined,
    };
  });
  refuseRepeats(columns.map(({ path }) => ({ path, value: { origin } })));
  return columns;
}

function cellNode(cell: string, origin: string, column: PointColumn, mark?: DecimalMark): Node {
  if (/^[[{]|^null$/.test(cell)) {
    return parseTree(cell, () => origin);
  }
  const number = column.takesNumber ? splitNumber(cell, mark) : undefined;
  if (number === undefined) {
    return { origin, value: cell };
  }
  // The file's decimal mark is known only here, so the number is handed on in plain form.
  const power = number.exponent === 0 ? '' : `e${number.exponent}`;
  return { origin, value: `${number.digits}${power} ${number.rest || column.unit}`.trim() };
}
