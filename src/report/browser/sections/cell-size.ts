import { remark, table } from '../dom.js';
import type { PageSection } from '../panel.js';
import { describePoint, resultLabel } from '../wording/names.js';
import { formatPercent, formatWhole } from '../wording/numbers.js';

const MAX_ROWS = 100;

export const cellSizeSection: PageSection = {
  id: 'cell-size',
  title: 'Large enough cells?',
  build(panel) {
    const { sizeFindings, fields, featured } = panel.data;
    const names = [...new Set(sizeFindings.map(({ result }) => result))];
    if (names.length === 0) {
      return undefined;
    }
    const options = names.map((name) => ({ value: name, label: resultLabel({ name }) }));
    const initial = featured.find((name) => names.includes(name));
    const name = panel.select('result', 'Result', options, initial);
    const effects = sizeFindings.filter(({ result }) => result === name);
    const rows = effects
      .slice(0, MAX_ROWS)
      .map(({ point, bias, precision, samplesNeeded, isCheapest }) => [
        describePoint(fields, point),
        formatPercent(bias),
        `± ${formatPercent(precision)}`,
        samplesNeeded === null
          ? 'none suffice'
          : formatWhole(samplesNeeded) + (isCheapest ? ' (cheapest)' : ''),
      ]);
    return [
      table(['Cell', 'Size bias', 'Precision wanted', 'Samples needed'], rows),
      remark(
        'The size bias is how far a fit over the particle counts puts each mean from that of an endless cell. The precision covers the bias and the interval together.',
        effects.length > MAX_ROWS && 'The table convergence has the other points.',
      ),
    ];
  },
};
