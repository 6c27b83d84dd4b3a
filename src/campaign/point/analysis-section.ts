import { ANALYSES } from '#analyses/registry';
import { choice } from '#spec/field-types';
import type { AnalysisSettings } from '#spec/point';
import { refuse } from '../document/messages.js';
import { childOf, isAbsent, type Node, nodeAt, withoutKeys, withValue } from '../document/tree.js';
import { parseNode } from '../schema/issues.js';
import { keysOf, outlineOf } from '../schema/outline.js';

const typeSchema = choice(ANALYSES.map(({ type }) => type)).default(ANALYSES[0].type);

/** Of these two, the one that a sweep or `--set` gives replaces the one that the file gives. */
const ALTERNATIVES: Record<string, string> = { accuracy: 'resolution', resolution: 'accuracy' };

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
    const hasAlternative =
      key in ALTERNATIVES && !isAbsent(nodeAt(tree, ['analysis', ALTERNATIVES[key]]));
    const byType = isOverridden('type') && !accepted.includes(key);
    return !isOverridden(key) && (byType || (hasAlternative && isOverridden(ALTERNATIVES[key])));
  };
  const origin = given?.origin ?? tree.origin;
  const kept = withoutKeys(
    given ?? tree,
    (key, child) => !given || isAbsent(child) || isDisplaced(key),
  );
  const settled = withValue(tree, ['analysis'], withValue(kept, ['type'], { origin, value: type }));
  const unknownKeys = [...(kept.entries?.keys() ?? [])].filter((key) => !accepted.includes(key));
  const message = `the ${type} analysis has no such field; it takes ${accepted.join(', ')}`;
  refuse(
    settled,
    unknownKeys.map((key) => ({ path: ['analysis', key], message })),
  );
  return parseNode(schema, settled, ['analysis']);
}
