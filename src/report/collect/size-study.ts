// What a sweep over `count` adds to a report.

import { sizeConvergence } from '../../analyses/summary/index.js';
import type { Campaign } from '../../campaign/campaign.js';
import type { Row } from '../../table.js';
import type { Numbers, Result, SizeFinding } from '../data.js';
import { rounded, roundedOrNull } from './limits.js';

/**
 * Fits the size effect, adds the limit for an endless cell to the overlays of `results`, and
 * returns what each count needs. `rows` are those of the summary table.
 */
export function studySize(campaign: Campaign, results: Result[], rows: Row[]): SizeFinding[] {
  const fitted = sizeConvergence(campaign, rows)?.rows ?? [];
  return results.flatMap((result) => {
    const { name } = result;
    const known = fitted.filter((row) => typeof row[`${name}Limit`] === 'number');
    if (known.length > 0) {
      const lines = ['Low', 'High'].map((end) => {
        const line: Numbers = result.mean.map(() => null);
        for (const row of known) {
          line[row.point as number] = roundedOrNull(row[`${name}Limit${end}`]);
        }
        return line;
      });
      result.overlays.push({ label: 'Endless cell (interval of the fit)', lines });
    }
    return known.map((row) => ({
      point: row.point as number,
      result: name,
      precision: row.precision as number,
      bias: rounded(row[`${name}SizeBias`] as number, 3),
      samplesNeeded: row[`${name}SamplesNeeded`] as number | null,
      isCheapest: row[`${name}CheapestCount`] === row.particles,
    }));
  });
}
