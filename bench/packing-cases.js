import { loadCampaign } from '#campaign/load';
import { createGenerator } from '#numerics/packing/generator';

export const PAPER_SHAPES = [
  'sphere',
  'spheroid',
  'drilled-sphere',
  'crossed-spheroids',
  'drilled-spheroid',
];

/** The cells of Majewski et al. (2022), and their hardest window. */
export const PAPER_CELL = { count: 30, volumeFraction: 0.3, minGap: 0.0005 };
export const PAPER_WINDOW = { target: 0.03, tolerance: 1e-4 };

/** The generator and the recipe that a campaign with these fields would use. */
export async function generatorOf(fields) {
  const campaign = await loadCampaign({ name: 'bench', ...fields }, { needs: 'geometry' });
  const { recipe, filter, seed } = campaign.points[0];
  return { ...createGenerator(recipe, filter, seed), recipe };
}

/** A candidate's cell and values. A benchmark must not time a failure. */
export function generated(generator, candidate) {
  const result = generator.generate(candidate);
  if (result.cell === undefined) {
    throw new Error(`Candidate ${candidate} ${result.reason}.`);
  }
  return result;
}
