// From a campaign's tree to the tree of each of its points.

import { faultAt } from '../document/messages.js';
import {
  childOf,
  formatPath,
  isAbsent,
  type Node,
  type Path,
  startsWith,
  withValue,
} from '../document/tree.js';
import { designSchema, SECTIONS } from '../schema/campaign-schema.js';
import { parseNode } from '../schema/issues.js';
import { type Assignment, type Axis, checkPointCount, refuseRepeats } from './axis.js';
import { readListedPoints } from './listed-points.js';
import { type Hypercube, sweepAxes } from './sweep-section.js';

/** The campaign's axes, slowest first. */
export async function readAxes(root: Node, folder: string): Promise<Axis[]> {
  const points = childOf(root, 'points');
  const listed = isAbsent(points) ? [] : [await readListedPoints(points, folder)];
  const axes = [...listed, ...sweepAxes(childOf(root, 'sweep'), hypercubeOf(root))];
  const count = axes.reduce((points, { steps }) => points * steps.length, 1);
  checkPointCount(count, childOf(root, 'sweep')?.origin ?? root.origin);
  const aligned = hasOneFamily(root, axes) ? axes.map(withoutFamilyIndex) : axes;
  refuseRepeats(aligned.flatMap(firstAssignments));
  return aligned;
}

function hypercubeOf(root: Node): Hypercube | undefined {
  const node = childOf(root, 'design');
  if (isAbsent(node)) {
    return undefined;
  }
  const design = parseNode(designSchema, root, ['design']);
  const seed = design.seed ?? parseNode(SECTIONS.seed, root, ['seed']);
  return { origin: node.origin, count: design.latinHypercube, seed };
}

/** The first assignment to each field that the axis sets. */
function firstAssignments({ steps }: Axis): Assignment[] {
  const byField = new Map<string, Assignment>();
  for (const assignment of steps.flat()) {
    const field = formatPath(assignment.path);
    byField.set(field, byField.get(field) ?? assignment);
  }
  return [...byField.values()];
}

function hasOneFamily(root: Node, axes: Axis[]): boolean {
  const setsFamilies = ({ path }: Assignment) => path.length === 1 && path[0] === 'particles';
  const isSwept = axes.some(({ steps }) => steps.some((step) => step.some(setsFamilies)));
  return !isSwept && (childOf(root, 'particles')?.items?.length ?? 1) === 1;
}

/** With one family, `particles.0.count` and `particles.count` are one field and one column. */
function withoutFamilyIndex({ origin, steps }: Axis): Axis {
  const shorten = (assignment: Assignment) => {
    const { path, value } = assignment;
    const isIndexed = path.length > 2 && startsWith(path, ['particles', 0]);
    return isIndexed ? { path: path.toSpliced(1, 1), value } : assignment;
  };
  return { origin, steps: steps.map((step) => step.map(shorten)) };
}

/** The tree of every point, the last axis fastest. `overrides` win over the values of the axes. */
export function* expand(root: Node, axes: Axis[], overrides: Assignment[]): Generator<Node> {
  const swept = axes.flatMap(firstAssignments);
  const mustRepeat = overrides.some((set) => swept.some(({ path }) => overlap(set.path, path)));
  for (const assignments of combinations(axes)) {
    // A whole material goes in before a swept property of it, whichever axis comes first.
    assignments.sort((a, b) => a.path.length - b.path.length);
    yield [...assignments, ...(mustRepeat ? overrides : [])].reduce(assign, root);
  }
}

function* combinations([first, ...others]: Axis[]): Generator<Assignment[]> {
  if (first === undefined) {
    yield [];
    return;
  }
  for (const step of first.steps) {
    for (const rest of combinations(others)) {
      yield [...step, ...rest];
    }
  }
}

function overlap(first: Path, second: Path): boolean {
  const [a, b] = [first, second].map((path) => path.filter((key) => typeof key === 'string'));
  return startsWith(a, b) || startsWith(b, a);
}

export function assign(root: Node, { path, value }: Assignment): Node {
  const familyCount = childOf(root, 'particles')?.items?.length ?? 1;
  if (familyCount > 1 && path[0] === 'particles' && path[1] === 'volumeFraction') {
    const fix = 'name one by its index, as in particles.0.volumeFraction';
    throw faultAt(
      value,
      path,
      `with ${familyCount} families this may be each one's or the sum; ${fix}`,
    );
  }
  return withValue(root, path, value);
}
