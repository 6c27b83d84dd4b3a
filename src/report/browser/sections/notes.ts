import type { Note } from '#report/data';
import { button, element, remark } from '../dom.js';
import type { PageSection, Panel } from '../panel.js';
import { capitalized } from '../wording/names.js';
import { formatWhole } from '../wording/numbers.js';

const KINDS: Record<Note['kind'], string> = {
  failure: 'Failed',
  warning: 'Warning',
  model: 'Model',
};

/** More would push the results off the first screen. */
const VISIBLE_NOTES = 3;

export const notesSection: PageSection = {
  id: 'notes',
  title: 'Failures and warnings',
  build(panel) {
    const items = panel.data.notes.map((note) => noteItem(panel, note));
    if (items.length === 0) {
      return undefined;
    }
    const collapsed = items.splice(VISIBLE_NOTES);
    const list = (entries: HTMLElement[]) => element('ul', { className: 'notes' }, ...entries);
    return [
      list(items),
      collapsed.length > 0 &&
        panel.collapsible('more', `${collapsed.length} more`, list(collapsed)),
      panel.data.notes.some(({ count, message }) => count > 1 && /\d/.test(message)) &&
        remark('Where several points have a message, its figures are those of the first.'),
    ];
  },
};

function noteItem({ page }: Panel, { kind, message, points, count }: Note): HTMLElement {
  const where = element(
    'span',
    { className: 'where' },
    count === 1 ? 'Point' : 'Points',
    ...points.map((point) => button(String(point), () => page.showPoint(point))),
    count > points.length && ` and ${formatWhole(count - points.length)} more`,
  );
  const text = ` ${capitalized(message).replace(/\.?$/, '.')} `;
  return element(
    'li',
    { className: kind },
    element('strong', {}, KINDS[kind]),
    text,
    count > 0 && where,
  );
}
