import { describe, expect, it } from 'vitest';
import { summaryColumns } from '#summary/columns';
import { createSummary } from '#summary/summary';
import { resultColumn } from '#table';
import { CERAMIC, expectNear, METAL, pointOf } from '../numerics/meanfield/support.js';

const COLUMNS = [resultColumn('shear', 'Pa', 'Shear'), resultColumn('packingRatio', '1', 'Ratio')];

function summarize(samples, rows) {
  const point = pointOf(METAL, { material: CERAMIC }, { samples, models: ['mrp'] });
  const summary = createSummary(point, COLUMNS);
  for (const row of rows) {
    summary.add({ status: 'ok', ...row });
  }
  const row = summary.finish({ dilute: [] });
  expect(Object.keys(row).sort()).toEqual(
    summaryColumns(point, COLUMNS)
      .map(({ name }) => name)
      .sort(),
  );
  return row;
}

describe('the summary of a point', () => {
  it('leaves failed samples out of the mean, and counts them by reason', () => {
    const row = summarize({ min: 5, max: 5 }, [
      { shear: 45, discretizationError: 0.002 },
      {
        status: 'unconverged',
        reason: 'no convergence in 200 steps',
        shear: 1000,
        discretizationError: 1,
      },
      { shear: 46, discretizationError: 0.004, warning: 'a thin gap' },
      { status: 'failed', reason: 'no convergence in 31 steps' },
      { shear: 47, discretizationError: 0.003 },
    ]);
    expect(row).toMatchObject({
      n: 3,
      nFailed: 2,
      shearMean: 46,
      shearStd: 1,
      discretizationError: 0.004,
      stoppedBy: 'fixed',
      reason: 'no convergence in 200 steps (2 samples)',
      warning: 'a thin gap',
    });
    expectNear(row.shearHigh - 46, 4.302653 / Math.sqrt(3), { rel: 1e-6 });
  });

  it('has no interval for one sample, and no mean for none', () => {
    const one = summarize({ min: 1, max: 1 }, [{ shear: 45 }]);
    expect(one).toMatchObject({ shearMean: 45, shearStd: null, shearLow: null, shearHigh: null });
    const none = summarize({ min: 1, max: 1 }, []);
    expect(none).toMatchObject({ n: 0, shearMean: null, stoppedBy: null, mrpShear: null });
  });

  it('says when it stopped at the maximum, and how far it got', () => {
    const rule = { min: 2, max: 3, precision: 0.001, of: 'shear' };
    const row = summarize(rule, [{ shear: 45 }, { shear: 46 }, { shear: 47 }]);
    expect(row.stoppedBy).toBe('max');
    expect(row.warning).toMatch(/maximum of 3 samples.*±5\.4%.*±0\.1%/);
  });

  it('gives the MRP model the mean packing ratio, and compares it with the mean', () => {
    const row = summarize({ min: 2, max: 2 }, [
      { shear: 45, packingRatio: 0.05 },
      { shear: 47, packingRatio: 0.15 },
    ]);
    expectNear(row.mrpShear, 46.14590124223);
    expectNear(row.mrpShearDeviation, 46.14590124223 / 46 - 1, { rel: 1e-7 });
  });
});
