import { describe, expect, it } from 'vitest';
import { loadCampaign } from '#campaign/load';
import { sampleColumns } from '#sample/columns';
import { sizeConvergence } from '#summary/convergence';
import { smallCampaign } from '#test/support/campaigns';

/** The bias is 4 % over the count, and the deviation 2 % over its root. */
async function convergenceOf(changes, n = 1000) {
  const campaign = await loadCampaign(smallCampaign({ analysis: { accuracy: 0.005 }, ...changes }));
  const summaries = campaign.points.map(({ index, recipe }) => {
    const { count } = recipe.families[0];
    return {
      point: index,
      n,
      shearMean: 100 + 4 / count,
      shearStd: n > 1 ? 2 / Math.sqrt(count) : null,
    };
  });
  return sizeConvergence(campaign, summaries, sampleColumns);
}

describe('the convergence table', () => {
  const sweep = { 'particles.count': [10, 40, 4000] };

  it('names the cheapest count among those whose bias allows the precision', async () => {
    const { rows } = await convergenceOf({ sweep, samples: { precision: 0.003, of: 'shear' } });
    // At 40 the bias leaves 0.2 of the 0.3: t·0.316/√n is 0.201 for 12 samples and 0.191 for 13.
    expect(rows.map(({ shearSamplesNeeded }) => shearSamplesNeeded)).toEqual([null, 13, 2]);
    expect(rows[0]).toMatchObject({ shearCheapestCount: 40, shearCheapestSamples: 13 });
    expect(rows[0].shearSizeBias).toBeCloseTo(0.004, 9);
  });

  it('says why there is no fit to single samples', async () => {
    const { rows } = await convergenceOf({ sweep }, 1);
    expect(rows[0].reason).toMatch(/two or more samples/);
  });

  it('does not exist unless points differ in their count alone, and have results', async () => {
    expect(await convergenceOf({})).toBeUndefined();
    expect(await convergenceOf({ sweep, analysis: 'none' })).toBeUndefined();
    const points = [10, 20].map((count) => ({ count, volumeFraction: count / 100 }));
    expect(await convergenceOf({ sweep: {}, points })).toBeUndefined();
  });
});
