// `--set path=value`

import { InputError } from '#errors';
import { matchName } from '#formats/text/names';
import { excerpt } from '../document/messages.js';
import {
  childOf,
  formatPath,
  isAbsent,
  type Node,
  type Path,
  withoutKeys,
  withValue,
} from '../document/tree.js';
import { parseTree } from '../document/yaml.js';
import { CAMPAIGN_OUTLINE } from '../schema/campaign-schema.js';
import { outlineAt } from '../schema/outline.js';
import { resolvePath, splitPath, standardize } from '../schema/spelling.js';
import { type Assignment, stepOf, sweptPath } from './axis.js';
import { assign } from './design.js';
import { isRange, RANGE_KEYS } from './range.js';
import { standardizeSweep } from './sweep-section.js';

export interface Overridden {
  root: Node;
  /** The values that hold at every point, whatever the axes say. */
  fixed: Assignment[];
}

export function applyOverrides(root: Node, overrides: string[]): Overridden {
  return overrides.reduce(applyOverride, { root, fixed: [] });
}

function applyOverride({ root, fixed }: Overridden, override: string): Overridden {
  const origin = `--set ${excerpt(override)}`;
  const [, dotted, typed] = /^([^=]+)=\s*([^\s#].*)$/s.exec(override) ?? [];
  if (dotted === undefined) {
    throw new InputError(`${origin}: expected path=value, such as particles.volumeFraction=0.2`);
  }
  const value = parseTree(typed, () => origin);
  const [first, ...others] = splitPath(dotted);
  if (matchName(first, ['sweep'])) {
    return setSweep({ root, fixed }, others, value);
  }
  const path = resolvePath(dotted, origin);
  if (childOf(root, 'sweep')?.entries?.has(formatPath(path)) && isAxisFor(path, value)) {
    return setSweep({ root, fixed }, path.map(String), value);
  }
  const takesMapping = path.length === 1 || outlineAt(CAMPAIGN_OUTLINE, path).keys !== undefined;
  const namesSiblings = value.entries && !takesMapping && !isRange(value);
  const assignments = namesSiblings
    ? stepOf(path, value)
    : [{ path, value: standardize(value, path) }];
  return {
    root: assignments.reduce((tree, set) => collapseAxes(assign(tree, set), set), root),
    fixed: [...fixed, ...assignments],
  };
}

function isAxisFor(path: Path, value: Node): boolean {
  return isRange(value) || (value.items !== undefined && !outlineAt(CAMPAIGN_OUTLINE, path).items);
}

/** A swept field keeps its column, with the one value. Axes of the fields inside it go. */
function collapseAxes(root: Node, { path, value }: Assignment): Node {
  const sweep = childOf(root, 'sweep');
  if (sweep?.entries === undefined) {
    return root;
  }
  const field = formatPath(path);
  const isInside = (dotted: string) =>
    dotted.startsWith(`${field}.`) || dotted.replace(/^particles\.\d+/, 'particles') === field;
  const kept = withoutKeys(sweep, (dotted) => dotted !== field && isInside(dotted));
  const single = { origin: value.origin, items: [value] };
  return withValue(
    root,
    ['sweep'],
    kept.entries?.has(field) ? withValue(kept, [field], single) : kept,
  );
}

/** Sets the whole sweep, one axis, or one part of a range. */
function setSweep({ root, fixed }: Overridden, keys: string[], value: Node): Overridden {
  const sweep = childOf(root, 'sweep') ?? { origin: value.origin, entries: new Map() };
  const changed = keys.length === 0 ? standardizeSweep(value) : withAxis(sweep, keys, value);
  const isSweptAnew = ({ path }: Assignment) => {
    const axis = childOf(changed, formatPath(path));
    return axis !== undefined && axis !== childOf(sweep, formatPath(path));
  };
  return {
    root: withValue(root, ['sweep'], changed),
    fixed: fixed.filter((set) => !isSweptAnew(set)),
  };
}

function withAxis(sweep: Node, keys: string[], value: Node): Node {
  const part = matchName(keys[keys.length - 1], RANGE_KEYS);
  if (part !== undefined && keys.length > 1) {
    const field = formatPath(sweptPath(keys.slice(0, -1).join('.'), value.origin));
    const range = childOf(sweep, field);
    if (range !== undefined && isRange(range)) {
      const others = withoutKeys(range, (key) => matchName(key, [part]) !== undefined);
      return withValue(sweep, [field], withValue(others, [part], value));
    }
  }
  const field = formatPath(sweptPath(keys.join('.'), value.origin));
  return isAbsent(value)
    ? withoutKeys(sweep, (dotted) => dotted === field)
    : withValue(sweep, [field], value);
}
