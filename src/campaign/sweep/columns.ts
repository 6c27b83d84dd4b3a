// The columns that tell a campaign's points apart, and their values at each point.

import { capitalize } from '#formats/text/names';
import { DIMENSIONS } from '#spec/units';
import type { Column, Row, Value } from '#table';
import { formatNode } from '../document/messages.js';
import { formatPath, isAbsent, isScalar, type Node, nodeAt, type Path } from '../document/tree.js';
import { CAMPAIGN_OUTLINE } from '../schema/campaign-schema.js';
import { type Outline, outlineAt, readScalar } from '../schema/outline.js';
import type { Axis } from './axis.js';

export interface SweptField {
  path: Path;
  outline: Outline;
  /** The kinds of single value that the axes give it. */
  kinds: Set<string>;
}

/** Each field that an axis sets, and each innermost field of a mapping that it sets. */
export function sweptFields(axes: Axis[]): SweptField[] {
  const fields = new Map<string, SweptField>();
  const visit = (path: Path, value: Node) => {
    const dotted = formatPath(path);
    const field = fields.get(dotted) ?? {
      path,
      outline: outlineAt(CAMPAIGN_OUTLINE, path),
      kinds: new Set(),
    };
    fields.set(dotted, field);
    if (isScalar(value) && !isAbsent(value)) {
      field.kinds.add(typeof readScalar(field.outline, value.value));
    }
    visitInside(path, value);
  };
  const visitInside = (path: Path, { entries }: Node) => {
    for (const [key, child] of entries ?? []) {
      (child.entries ? visitInside : visit)([...path, key], child);
    }
  };
  for (const { path, value } of axes.flatMap(({ steps }) => steps.flat())) {
    visit(path, value);
  }
  return [...fields.values()];
}

/** The values of the fields at a point: numbers in SI, and mappings and lists as text. */
export function sweptValues(tree: Node, fields: SweptField[]): Value[] {
  return fields.map((field) => {
    const node = nodeAt(tree, field.path);
    if (isAbsent(node)) {
      return null;
    }
    const value = isScalar(node) ? (readScalar(field.outline, node.value) ?? null) : undefined;
    if (typeOf(field) === 'string') {
      return String(value ?? formatNode(node));
    }
    return typeof value === 'string' ? null : (value ?? null);
  });
}

/** `taken` are the names of the tables' own columns. */
export function sweptColumns(fields: SweptField[], taken: string[]): Column[] {
  // DuckDB, SQLite and spreadsheets do not tell names apart by case.
  const used = new Set(taken.map((name) => name.toLowerCase()));
  return fields.map((field) => {
    let name = columnName(field.path);
    while (used.has(name.toLowerCase())) {
      name = `swept${capitalize(name)}`;
    }
    used.add(name.toLowerCase());
    const description = `The swept field ${formatPath(field.path)}`;
    return { name, type: typeOf(field), unit: unitOf(field), description };
  });
}

export function sweptRow(columns: Column[], values: Value[]): Row {
  return Object.fromEntries(columns.map(({ name }, index) => [name, values[index]]));
}

function columnName(path: Path): string {
  const inFamily = typeof path[1] === 'number' ? ['family', ...path.slice(1)] : path.slice(1);
  const [first, ...others] = path[0] === 'particles' && path.length > 1 ? inFamily : path;
  return first + others.map((key) => capitalize(String(key))).join('');
}

function typeOf({ kinds, outline }: SweptField): Column['type'] {
  if (kinds.size === 1 && kinds.has('number')) {
    return outline.fields.some(({ type }) => type === 'float') ? 'float' : 'integer';
  }
  return kinds.size === 1 && kinds.has('boolean') ? 'boolean' : 'string';
}

function unitOf(field: SweptField): string {
  const dimension = field.outline.fields.find(({ dimension }) => dimension)?.dimension;
  return ['float', 'integer'].includes(typeOf(field)) ? DIMENSIONS[dimension ?? 'number'].si : '';
}
