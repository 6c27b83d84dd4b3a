import { InputError } from '#errors';
import { matchName } from '#formats/text/names';
import { SOURCE_SECTIONS } from '#sample/sources/registry';
import { LIMITS } from '../document/limits.js';
import { formatPath, type Node, type Path } from '../document/tree.js';
import { CAMPAIGN_OUTLINE } from '../schema/campaign-schema.js';
import { keysOf, outlineAt } from '../schema/outline.js';
import { resolvePath, splitPath, standardize } from '../schema/spelling.js';

export interface Assignment {
  path: Path;
  value: Node;
}

/** The fields that one step along an axis sets together. */
export type Step = Assignment[];

/** One factor of a design: a swept field, a list of points, or a Latin hypercube. */
export interface Axis {
  origin: string;
  steps: Step[];
}

export const FIXED_FIELDS: Path = ['$schema', 'name', 'sweep', 'points', 'design'];

const SOURCE_FIELDS = SOURCE_SECTIONS.map(({ field }) => field).join('|');

/** A mapping given for one of these sets the fields that it names and keeps the others. */
const SECTIONS = new RegExp(`^(particles(\\.\\d+)?|analysis|filter|${SOURCE_FIELDS})$`);

export function sweptPath(dotted: string, origin: string, parent?: Path): Path {
  const path = resolvePath(dotted, origin, parent);
  if (FIXED_FIELDS.includes(path[0])) {
    throw new InputError(`${origin}: ${path[0]} belongs to the whole campaign and cannot be swept`);
  }
  return path;
}

/** What giving `value` for the field at `path` sets. */
export function stepOf(path: Path, value: Node): Step {
  if (setsSiblings(path, value)) {
    return stepOfMapping(value, path.slice(0, -1));
  }
  const standard = standardize(value, path);
  if (standard.entries?.size && SECTIONS.test(formatPath(path))) {
    return [...standard.entries].map(([key, child]) => ({ path: [...path, key], value: child }));
  }
  return [{ path, value: standard }];
}

/** A mapping from dotted paths under `parent` to values. */
export function stepOfMapping(mapping: Node, parent: Path): Step {
  const step = [...(mapping.entries ?? [])].flatMap(([dotted, value]) =>
    stepOf(sweptPath(dotted, value.origin, parent), value),
  );
  refuseRepeats(step);
  return step;
}

/** A mapping is the field's own value if the field takes one, unless it names only siblings. */
function setsSiblings(path: Path, { entries }: Node): boolean {
  if (entries === undefined) {
    return false;
  }
  const firstKeys = [...entries.keys()].map((dotted) => splitPath(dotted)[0]);
  const areFieldsOf = (parent: Path) => {
    const known = keysOf(outlineAt(CAMPAIGN_OUTLINE, parent));
    return firstKeys.every((key) => matchName(key, known));
  };
  const takesMapping = outlineAt(CAMPAIGN_OUTLINE, path).keys !== undefined;
  const namesItself = firstKeys.some((key) => matchName(key, [String(path.at(-1))]));
  return !takesMapping || (!areFieldsOf(path) && (namesItself || areFieldsOf(path.slice(0, -1))));
}

export function refuseRepeats(assignments: Assignment[]): void {
  const origins = new Map<string, string>();
  for (const { path, value } of assignments) {
    const field = formatPath(path);
    if (origins.has(field)) {
      throw new InputError(
        `${value.origin}: ${field} is set twice, first at ${origins.get(field)}`,
      );
    }
    origins.set(field, value.origin);
  }
}

export function checkPointCount(count: number, origin: string): void {
  if (count > LIMITS.points) {
    const [asked, limit] = [count, LIMITS.points].map((number) => number.toLocaleString('en-US'));
    throw new InputError(`${origin}: this makes ${asked} points, more than the limit of ${limit}`);
  }
}
