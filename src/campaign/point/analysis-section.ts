import { ANALYSES } from '../../analyses/index.js';
import type { AnalysisSettings } from '../campaign.js';
import { choice } from '../fields.js';
import { parseNode } from '../schema/issues.js';
import { keysOf, outlineOf } from '../schema/outline.js';
import { refuse } from '../source/faults.js';
import { childOf, isAbsent, type Node, nodeAt, withoutKeys, withValue } from '../source/tree.js';

const typeSchema = choice(ANALYSES.map(({ type }) => type)).default(ANALYSES[0].type);

/** Of these two, the one that a sweep or `--set` gives replaces the one that the file gives. */
const RIVALS: Record<string, string> = { accuracy: 'resolution', resolution: 'accuracy' };

/** `written` is the campaign as the file has it, before `--set` and the sweep. */
export function readAnalysis(tree: Node, written: Node): AnalysisSettings {
  const type = parseNode(typeSchema, tree, ['analysis', 'type']);
  const { schema } = ANALYSES.find((analysis) => analysis.type === type) ?? ANALYSES[0];
  const accepted = keysOf(outlineOf(schema));
  const given = childOf(tree, 'analysis');
  if (!isAbsent(given) && given.entries === undefined) {
    return parseNode(schema, tree, ['analysis']);
  }
  const isOverridden = (key: string) =>
    nodeAt(tree, ['analysis', key]) !== nodeAt(written, ['analysis', key]);
  const isDisplaced = (key: string) => {
    const hasRival = key in RIVALS && !isAbsent(nodeAt(tree, ['analysis', RIVALS[key]]));
    const byType = isOverridden('type') && !accepted.includes(key);
    return !isOverridden(key) && (byType || (hasRival && isOverridden(RIVALS[key])));
  };
  const origin = given?.origin ?? tree.origin;
  const kept = withoutKeys(
    given ?? tree,
    (key, child) => !given || isAbsent(child) || isDisplaced(key),
  );
  const settled = withValue(tree, ['analysis'], withValue(kept, ['type'], { origin, value: type }));
  const strays = [...(kept.entries?.keys() ?? [])].filter((key) => !accepted.includes(key));
  const message = `the ${type} analysis has no such field; it takes ${accepted.join(', ')}`;
  refuse(
    settled,
    strays.map((key) => ({ path: ['analysis', key], message })),
  );
  return parseNode(schema, settled, ['analysis']);
}
