// The `sweep:` section: a list or a range of values for each dotted path.

import { InputError } from '#errors';
import { faultAt, formatNode } from '../document/messages.js';
import { formatPath, isAbsent, isScalar, type Node, type Path } from '../document/tree.js';
import { CAMPAIGN_OUTLINE } from '../schema/campaign-schema.js';
import { outlineAt } from '../schema/outline.js';
import { resolvePath } from '../schema/spelling.js';
import { type Assignment, type Axis, refuseRepeats, stepOf, sweptPath } from './axis.js';
import { latinHypercube } from './latin-hypercube.js';
import { isRange, type Range, readRange } from './range.js';

export interface Hypercube {
  origin: string;
  count: number;
  seed: number;
}

const EXPECTED = 'expected a list of values, { from, to, step } or { from, to, count }';

/** The section with one dotted path in standard spelling for each axis, however it was nested. */
export function standardizeSweep(sweep: Node): Node {
  if (isAbsent(sweep)) {
    return sweep;
  }
  if (sweep.entries === undefined) {
    throw faultAt(sweep, ['sweep'], 'expected a mapping from dotted paths to lists or ranges');
  }
  const axes = flatten(sweep, []);
  refuseRepeats(axes);
  return { ...sweep, entries: new Map(axes.map(({ path, value }) => [formatPath(path), value])) };
}

function flatten(mapping: Node, parent: Path): Assignment[] {
  return [...(mapping.entries ?? [])].flatMap(([dotted, value]) => {
    const path = sweptPath(dotted, value.origin, parent);
    const children = [...(value.entries?.values() ?? [])];
    const hasFields = outlineAt(CAMPAIGN_OUTLINE, path).keys !== undefined;
    const isNested = hasFields && !isRange(value) && children.some((child) => !isScalar(child));
    return isNested ? flatten(value, path) : [{ path, value }];
  });
}

/** The axes in the order given. A hypercube joins all ranges into one, in the first one's place. */
export function sweepAxes(sweep: Node | undefined, hypercube?: Hypercube): Axis[] {
  const factors = [...(sweep?.entries ?? [])].map(([dotted, node]) =>
    readFactor(node, resolvePath(dotted, node.origin)),
  );
  if (hypercube === undefined) {
    return factors.map((factor) => ('steps' in factor ? factor : gridAxis(factor)));
  }
  const ranges = factors.filter((factor) => 'at' in factor);
  const { origin, count, seed } = hypercube;
  if (ranges.length === 0) {
    const example = 'such as particles.volumeFraction: { from: 0.1, to: 0.3 }';
    throw new InputError(`${origin}: design.latinHypercube needs a range under sweep, ${example}`);
  }
  const drawn = { origin, steps: latinHypercube(ranges, count, seed) };
  return factors.flatMap((factor) =>
    'steps' in factor ? factor : factor === ranges[0] ? drawn : [],
  );
}

function readFactor(node: Node, path: Path): Axis | Range {
  const place = ['sweep', formatPath(path)];
  if (node.entries && (isRange(node) || !outlineAt(CAMPAIGN_OUTLINE, path).keys)) {
    return readRange(node, path);
  }
  if (node.entries || isAbsent(node) || node.items?.length === 0) {
    throw faultAt(node, place, EXPECTED);
  }
  if (isScalar(node) && /[,;]/.test(formatNode(node))) {
    throw faultAt(node, place, 'put a list in brackets, with decimal points: [0.1, 0.2]');
  }
  if (/^\[0, \d+(, 0, \d+)+\]$/.test(formatNode(node))) {
    const cause = 'if these are decimal commas, write decimal points, as in [0.1, 0.2]';
    throw faultAt(node, place, `0 is listed more than once; ${cause}`);
  }
  return { origin: node.origin, steps: (node.items ?? [node]).map((item) => stepOf(path, item)) };
}

function gridAxis({ origin, path, values }: Range): Axis {
  if (values === undefined) {
    const fix = 'give it a step or a count, or draw from it with design: { latinHypercube: 200 }';
    throw new InputError(`${origin}: sweep.${formatPath(path)}: the range has no spacing; ${fix}`);
  }
  return { origin, steps: values.map((value) => [{ path, value }]) };
}
