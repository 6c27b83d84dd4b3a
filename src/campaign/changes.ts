import { hasUnit } from '#spec/field-types';
import type { Campaign } from '#spec/point';
import { excerpt, formatNode } from './document/messages.js';
import { formatPath, isAbsent, isScalar, type Node, type Path, treeOf } from './document/tree.js';
import { CAMPAIGN_OUTLINE } from './schema/campaign-schema.js';
import { outlineAt, readScalar } from './schema/outline.js';

/** One line for each field that differs between two documents. A new spelling is no change. */
export function describeChanges(
  before: Campaign['document'],
  after: Campaign['document'],
): string[] {
  return changesAt([], treeOf(before, 'the stored campaign'), treeOf(after, 'the campaign'));
}

function changesAt(path: Path, before: Node | undefined, after: Node | undefined): string[] {
  const field = formatPath(path);
  if (isAbsent(before) || isAbsent(after)) {
    const added = isAbsent(after) ? [] : [`${field}: added ${show(after)}`];
    return isAbsent(before) ? added : [`${field}: removed ${show(before)}`];
  }
  if (before.entries && after.entries) {
    const keys = new Set([...before.entries.keys(), ...after.entries.keys()]);
    return [...keys].flatMap((key) =>
      changesAt([...path, key], before.entries?.get(key), after.entries?.get(key)),
    );
  }
  if (before.items && after.items) {
    return listChanges(path, before.items, after.items);
  }
  const isSame = canonicalValue(before, path) === canonicalValue(after, path);
  return isSame ? [] : [`${field}: ${show(before)} → ${show(after)}`];
}

function listChanges(path: Path, before: Node[], after: Node[]): string[] {
  const field = formatPath(path);
  const isSet = ['sweep', 'points', 'models'].includes(String(path[0]));
  if (!isSet) {
    const indices = [...Array(Math.max(before.length, after.length)).keys()];
    return indices.flatMap((index) => changesAt([...path, index], before[index], after[index]));
  }
  const [oldValues, newValues] = [before, after].map((items) =>
    items.map((item) => canonicalValue(item, path)),
  );
  const [had, has] = [new Set(oldValues), new Set(newValues)];
  const changed = {
    added: after.filter((_, index) => !had.has(newValues[index])),
    removed: before.filter((_, index) => !has.has(oldValues[index])),
  };
  const lines = Object.entries(changed)
    .filter(([, items]) => items.length > 0)
    .map(([verb, items]) => `${field}: ${verb} ${excerpt(items.map(formatNode).join(', '))}`);
  const isReordered = lines.length === 0 && oldValues.join('\n') !== newValues.join('\n');
  return isReordered ? [`${field}: the same values, reordered or repeated`] : lines;
}

/** A text that two spellings of one value share. */
function canonicalValue(node: Node, path: Path): string {
  const fieldPath = path[0] === 'sweep' && path.length > 1 ? sweptFieldOf(String(path[1])) : path;
  const outline = outlineAt(CAMPAIGN_OUTLINE, fieldPath);
  const isCount = path[0] === 'sweep' && path[2] === 'count';
  const value = isScalar(node) && !isCount ? readScalar(outline, node.value) : undefined;
  const isStress = outline.fields.some(({ dimension }) => dimension === 'stress');
  return value === undefined
    ? formatNode(node)
    : `${value}${isStress && hasUnit(node.value) ? ' Pa' : ''}`;
}

function sweptFieldOf(dotted: string): Path {
  return dotted.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key));
}

function show(node: Node): string {
  return excerpt(formatNode(node));
}
