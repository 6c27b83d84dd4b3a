// A campaign as a tree whose nodes remember where they were typed. Nodes never change: a sweep
// copies only the path to the value it sets, so points share the rest and errors find their line.

import { InputError } from '#errors';
import type { Value } from '#table';
import { LIMITS } from './limits.js';

export type Path = (string | number)[];

export interface Node {
  /** `file:line`, or the `--set` that gave the value. */
  origin: string;
  /** At most one of `entries` and `items` is present. With neither, the node is its `value`. */
  entries?: Map<string, Node>;
  items?: Node[];
  value?: Value;
  /** A number's spelling, such as `1.10`. */
  typed?: string;
}

export function isScalar(node: Node): boolean {
  return node.entries === undefined && node.items === undefined;
}

/** A field left empty counts as left out. */
export function isAbsent(node: Node | undefined): node is undefined | (Node & { value: null }) {
  return node === undefined || node.value === null;
}

export function childrenOf(node: Node): [string | number, Node][] {
  return [...(node.entries ?? node.items?.entries() ?? [])];
}

/** One entry may stand for a list of one, so `particles` and `particles.0` name the same family. */
export function childOf(node: Node, key: string | number): Node | undefined {
  if (typeof key === 'number') {
    return node.items ? node.items[key] : key === 0 ? node : undefined;
  }
  return (node.items?.[0] ?? node).entries?.get(key);
}

export function nodeAt(root: Node, path: Path): Node | undefined {
  return path.reduce<Node | undefined>((node, key) => node && childOf(node, key), root);
}

/** A copy of the tree with `value` at `path`. A key under a list is set in each of its entries. */
export function withValue(node: Node | undefined, path: Path, value: Node, depth = 0): Node {
  if (depth === path.length) {
    return value;
  }
  const key = path[depth];
  const origin = node?.origin ?? value.origin;
  if (typeof key === 'number') {
    if (node?.items === undefined && key === 0 && path[depth - 1] === 'particles') {
      return withValue(node, path, value, depth + 1);
    }
    if (node?.items?.[key] === undefined) {
      const list = formatPath(path.slice(0, depth));
      const found = node?.items ? `has ${node.items.length} entries, from 0` : 'is not a list here';
      throw new InputError(`${value.origin}: ${formatPath(path)} does not exist: ${list} ${found}`);
    }
    const item = withValue(node.items[key], path, value, depth + 1);
    return { origin, items: node.items.with(key, item) };
  }
  if (node?.items) {
    return { origin, items: node.items.map((item) => withValue(item, path, value, depth)) };
  }
  const entries = new Map(node?.entries);
  entries.set(key, withValue(entries.get(key), path, value, depth + 1));
  return { origin, entries };
}

export function withoutKeys(node: Node, isDropped: (key: string, child: Node) => boolean): Node {
  const kept = [...(node.entries ?? [])].filter(([key, child]) => !isDropped(key, child));
  return { origin: node.origin, entries: new Map(kept) };
}

/** Plain JSON, without the empty fields unless `keepEmpty`. */
export function plainOf(node: Node, keepEmpty = false): unknown {
  if (node.entries === undefined) {
    return node.items?.map((item) => plainOf(item, keepEmpty)) ?? node.value;
  }
  const plain: Record<string, unknown> = {};
  for (const [key, child] of node.entries) {
    if ((keepEmpty || child.value !== null) && key !== '__proto__') {
      plain[key] = plainOf(child, keepEmpty);
    }
  }
  return plain;
}

/** The tree of a campaign that a program gives as an object. */
export function treeOf(plain: unknown, origin: string): Node {
  let valueCount = 0;
  const convert = (value: unknown, depth: number): Node => {
    checkSize(origin, depth, ++valueCount);
    if (value === null || typeof value !== 'object') {
      const isValue = ['number', 'boolean'].includes(typeof value);
      return { origin, value: isValue ? (value as Value) : (value?.toString() ?? null) };
    }
    if (Symbol.iterator in value) {
      const items = Array.from(value as Iterable<unknown>, (item) => convert(item, depth + 1));
      return { origin, items };
    }
    const given = Object.entries(value).filter(([, child]) => child !== undefined);
    return { origin, entries: new Map(given.map(([key, v]) => [key, convert(v, depth + 1)])) };
  };
  return convert(plain, 0);
}

export function checkSize(origin: string, depth: number, valueCount: number): void {
  if (depth > LIMITS.nesting) {
    throw new InputError(
      `${origin}: nested more deeply than the limit of ${LIMITS.nesting} levels`,
    );
  }
  if (valueCount > LIMITS.values) {
    const limit = LIMITS.values.toLocaleString('en-US');
    throw new InputError(`${origin}: more than the limit of ${limit} values, aliases written out`);
  }
}

export function formatPath(path: Path): string {
  return path.join('.');
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((key, index) => key === path[index]);
}
