import type { PointDetail } from '#report/data';
import { pickPoints } from '../design/pick.js';
import { box, remark } from '../dom.js';
import { halfWidthFigure, runningMeanFigure } from '../figures/sampling-figures.js';
import type { PageSection } from '../panel.js';
import { intervalName, optionOf, resultLabel } from '../wording/names.js';
import { featuredIn } from './results.js';

export const samplingSection: PageSection = {
  id: 'sampling',
  title: 'Enough samples?',
  build(panel) {
    const { data } = panel;
    const runningOf = (name: string) => (detail: PointDetail) =>
      detail.running.find((one) => one.name === name && one.counts.length > 2);
    const results = featuredIn(data).filter(({ name }) => data.details.some(runningOf(name)));
    if (results.length === 0) {
      return undefined;
    }
    const name = panel.select('result', 'Result', results.map(optionOf));

    const { picked = [], held, remarks = [] } = pickPoints(panel, runningOf(name)) ?? {};
    const rules = picked.map(({ point }) => data.details[point].precision);
    const targets = [...new Set(rules.flatMap((rule) => (rule?.of === name ? rule.target : [])))];
    const frame = (kind: string) => ({
      fileName: `${data.name}-${name}-${kind}`,
      width: panel.figureWidth,
      held: [resultLabel({ name }), held].filter(Boolean).join(', '),
    });
    return [
      box(
        'figures',
        halfWidthFigure(picked, targets, frame('half-width')),
        runningMeanFigure(picked, frame('running-mean')),
      ),
      remark(
        `The ${intervalName(data)} and the mean after each number of samples. Halving an interval takes about four times the samples.`,
        ...remarks,
      ),
    ];
  },
};
