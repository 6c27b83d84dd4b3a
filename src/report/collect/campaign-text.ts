import { Document, visit } from 'yaml';
import { REPORT_LIMITS } from './limits.js';

/** The campaign file as YAML. */
export function campaignText(document: Record<string, unknown>): string {
  const tree = new Document(document, { aliasDuplicateObjects: false });
  // Short lists and mappings of plain values go on one line, as people write them.
  visit(tree, {
    Collection(_, node) {
      const isFlat = Object.values(node.toJSON()).every((value) => typeof value !== 'object');
      node.flow = node !== tree.contents && isFlat && String(node).length < 72;
    },
  });
  const text = tree.toString({ lineWidth: 0 });
  const most = REPORT_LIMITS.campaignCharacters;
  return text.length <= most
    ? text
    : `${text.slice(0, text.lastIndexOf('\n', most))}\n# Cut short. The tables' metadata hold the whole file.\n`;
}
