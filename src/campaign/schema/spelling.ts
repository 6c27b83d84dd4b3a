// Brings keys, names and dotted paths into their standard spelling, and refuses unknown ones.

import { InputError } from '#errors';
import { matchName, nearestName } from '#formats/text/names';
import { SOURCE_SECTIONS } from '#sample/sources/registry';
import { excerpt, faultAt, formatNode } from '../document/messages.js';
import { formatPath, type Node, type Path } from '../document/tree.js';
import { CAMPAIGN_OUTLINE } from './campaign-schema.js';
import { keysOf, type Outline, outlineAt, readScalar } from './outline.js';

/** Sections that may be given as the value of their main field alone, as in `image: scan.npy`. */
const MAIN_FIELDS: Record<string, string> = Object.fromEntries([
  ['analysis', 'type'],
  ...SOURCE_SECTIONS.flatMap(({ field, mainField }) => (mainField ? [[field, mainField]] : [])),
]);

/** The value of the field at `path`, in standard spelling. */
export function standardize(node: Node, path: Path): Node {
  const outline = outlineAt(CAMPAIGN_OUTLINE, path);
  if (node.entries) {
    return outline.keys ? standardizeMapping(node, path, outline) : node;
  }
  if (node.items) {
    const standardItem = (item: Node, index: number) => standardize(item, [...path, index]);
    return outline.items ? { origin: node.origin, items: node.items.map(standardItem) } : node;
  }
  if (node.value === null) {
    return node;
  }
  const { origin } = node;
  if (path.length === 1 && path[0] in MAIN_FIELDS) {
    return standardize({ origin, entries: new Map([[MAIN_FIELDS[path[0]], node]]) }, path);
  }
  if (path.length === 1 && path[0] === 'models') {
    const names = formatNode(node).split(',');
    return standardize(
      { origin, items: names.map((name) => ({ origin, value: name.trim() })) },
      path,
    );
  }
  return standardizeScalar(node, path, outline);
}

function standardizeMapping(node: Node, path: Path, outline: Outline): Node {
  const entries = new Map<string, Node>();
  for (const [typed, child] of node.entries ?? []) {
    const key = standardKey(typed, path, outline, child.origin);
    const earlier = entries.get(key);
    if (earlier !== undefined) {
      const field = formatPath([...path, key]);
      throw new InputError(`${child.origin}: ${field} is given twice, first at ${earlier.origin}`);
    }
    entries.set(key, standardize(child, [...path, key]));
  }
  return { origin: node.origin, entries };
}

function standardizeScalar(node: Node, path: Path, outline: Outline): Node {
  const typed = formatNode(node);
  const isCount = outline.fields.some(({ type }) => type === 'integer');
  if (isCount && /^[1-9]\d{0,2}\.000$/.test(typed)) {
    const readings = `${typed.replace('.', '')} or ${Number(typed)}`;
    throw faultAt(node, path, `the point may mark thousands or decimals: write ${readings}`);
  }
  const value = readScalar(outline, node.value);
  if (typeof value === 'string') {
    return { origin: node.origin, value: node.typed ?? value };
  }
  return typeof value === 'boolean' ? { origin: node.origin, value } : node;
}

function standardKey(typed: string, parent: Path, outline: Outline, origin: string): string {
  const key = matchName(typed, keysOf(outline));
  if (key === undefined) {
    const field = excerpt(formatPath([...parent, typed]));
    throw new InputError(`${origin}: ${field}: ${unknownField(typed, parent, outline)}`);
  }
  return key;
}

function unknownField(typed: string, parent: Path, outline: Outline): string {
  const place = parent.length === 0 ? 'a campaign' : formatPath(parent);
  if (outline.keys === undefined) {
    return `unknown field; ${place} has no fields of its own`;
  }
  const nearest = findField(typed) ?? nearestName(typed, keysOf(outline));
  const hint = nearest ? ` (did you mean ${nearest}?)` : '';
  return `unknown field${hint}; ${place} takes ${keysOf(outline).join(', ')}`;
}

/** The shortest path that ends in this key, for a field typed at the wrong level. */
function findField(typed: string): string | undefined {
  // Short keys such as E and max occur in too many places to say which was meant.
  if (typed.length <= 3) {
    return undefined;
  }
  const queue: [Path, Outline][] = [[[], CAMPAIGN_OUTLINE]];
  for (const [path, outline] of queue) {
    for (const [key, inner] of outline.keys ?? []) {
      if (matchName(typed, [key])) {
        return formatPath([...path, key]);
      }
      queue.push([[...path, key], inner]);
    }
  }
  return undefined;
}

/** The keys of a dotted path. `particles[1].count` is `particles.1.count`. */
export function splitPath(dotted: string): string[] {
  const keys = dotted.replace(/\[(\d+)\]/g, '.$1').split('.');
  return keys.map((key) => key.trim());
}

/** The field that a dotted path names under `parent`. A leading `particles.` may be left out. */
export function resolvePath(dotted: string, origin: string, parent: Path = []): Path {
  const keys = splitPath(dotted);
  const isUnder = (path: Path) => matchName(keys[0], keysOf(outlineAt(CAMPAIGN_OUTLINE, path)));
  const isShortened = parent.length === 0 && !isUnder([]) && isUnder(['particles']);
  const path: Path = isShortened ? ['particles'] : [...parent];
  for (const key of keys) {
    const outline = outlineAt(CAMPAIGN_OUTLINE, path);
    const isIndex = outline.items !== undefined && /^\d+$/.test(key);
    path.push(isIndex ? Number(key) : standardKey(key, path, outline, origin));
  }
  return path;
}
