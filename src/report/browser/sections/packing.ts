import { sum } from '#numerics/math/scalars';
import { pickPoints } from '../design/pick.js';
import { box, remark } from '../dom.js';
import { histogramFigure } from '../figures/histogram-figure.js';
import type { PageSection } from '../panel.js';

export const packingSection: PageSection = {
  id: 'packing',
  title: 'Packing ratios',
  build(panel) {
    const choice = pickPoints(panel, ({ histogram }) =>
      histogram && (histogram.window || sum(histogram.counts) > 1) ? histogram : undefined,
    );
    if (choice === undefined) {
      return undefined;
    }
    const { picked, held, remarks } = choice;
    const frame = { fileName: `${panel.data.name}-packing-ratios`, width: panel.figureWidth, held };
    // A long list is split into two columns where the page has room for them.
    const isSplit = picked.length > 4 && 2 * panel.figureWidth <= panel.page.width;
    const half = isSplit ? Math.ceil(picked.length / 2) : picked.length;
    const parts = [picked.slice(0, half), picked.slice(half)].filter((part) => part.length > 0);
    const uses = (method: string) => picked.some(({ item }) => item.window?.method === method);
    return [
      box('figures', ...parts.map((part) => histogramFigure(part, picked, frame))),
      remark(
        'The packing ratio is the share of the matrix that lies within half the gap between a particle and its nearest neighbour: it is low where particles cluster. Each row is scaled to its tallest bar.',
        uses('reject') && 'Only candidates inside the window became samples.',
        uses('steer') && 'Steered cells were moved into the window.',
        ...remarks,
      ),
    ];
  },
};
