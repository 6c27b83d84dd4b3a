import type { Campaign } from './campaign.js';
import { hasUnit } from './fields.js';
import { CAMPAIGN_OUTLINE } from './schema/campaign-schema.js';
import { outlineAt, readScalar } from './schema/outline.js';
import {
  excerpt,
  isAbsent,
  isScalar,
  type Node,
  type Path,
  spell,
  spellPath,
  treeOf,
} from './source/tree.js';

/** One line for each field that differs between two documents. A new spelling is no change. */
export function describeChanges(
  before: Campaign['document'],
  after: Campaign['document'],
): string[] {
  return changesAt([], treeOf(before, 'the stored campaign'), treeOf(after, 'the campaign'));
}

function changesAt(path: Path, before: Node | undefined, after: Node | undefined): string[] {
  const field = spellPath(path);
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
  const isSame = meaningOf(before, path) === meaningOf(after, path);
  return isSame ? [] : [`${field}: ${show(before)} → ${show(after)}`];
}

function listChanges(path: Path, before: Node[], after: Node[]): string[] {
  const field = spellPath(path);
  const isSet = ['sweep', 'points', 'models'].includes(String(path[0]));
  if (!isSet) {
    const indices = [...Array(Math.max(before.length, after.length)).keys()];
    return indices.flatMap((index) => changesAt([...path, index], before[index], after[index]));
  }
  const [oldMeanings, newMeanings] = [before, after].map((items) =>
    items.map((item) => meaningOf(item, path)),
  );
  const [had, has] = [new Set(oldMeanings), new Set(newMeanings)];
  const changed = {
    added: after.filter((_, index) => !had.has(newMeanings[index])),
    removed: before.filter((_, index) => !has.has(oldMeanings[index])),
  };
  const lines = Object.entries(changed)
    .filter(([, items]) => items.length > 0)
    .map(([verb, items]) => `${field}: ${verb} ${excerpt(items.map(spell).join(', '))}`);
  const isReordered = lines.length === 0 && oldMeanings.join('\n') !== newMeanings.join('\n');
  return isReordered ? [`${field}: the same values, reordered or repeated`] : lines;
}

/** A text that two spellings of one value share. */
function meaningOf(node: Node, path: Path): string {
  const fieldPath = path[0] === 'sweep' && path.length > 1 ? sweptFieldOf(String(path[1])) : path;
  const outline = outlineAt(CAMPAIGN_OUTLINE, fieldPath);
  const isCount = path[0] === 'sweep' && path[2] === 'count';
  const value = isScalar(node) && !isCount ? readScalar(outline, node.value) : undefined;
  const isStress = outline.fields.some(({ dimension }) => dimension === 'stress');
  return value === undefined
    ? spell(node)
    : `${value}${isStress && hasUnit(node.value) ? ' Pa' : ''}`;
}

function sweptFieldOf(dotted: string): Path {
  return dotted.split('.').map((key) => (/^\d+$/.test(key) ? Number(key) : key));
}

function show(node: Node): string {
  return excerpt(spell(node));
}
