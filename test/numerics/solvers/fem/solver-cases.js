import { rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { readReference } from '#test/support/reference';

export const reference = readReference('cells');
export const SPHERE = reference.cells['sc-30'];
export const ALUMINIUM = { E: 75, nu: 0.3 };

export function solve(cell, { analysis, ...phases }, status = 0) {
  const folder = scratchFolder();
  const campaign = {
    name: 'fem',
    matrix: ALUMINIUM,
    ...phases,
    analysis: { type: 'elastic', solver: 'fem', ...analysis },
  };
  const files = [
    writeInput(folder, 'campaign.json', campaign),
    writeInput(folder, 'cell.json', cell),
  ];
  return rvesweepJson(['solve', files[0], '--cell', files[1]], { status });
}

export function withParticle(changes) {
  return { ...SPHERE, particles: [{ ...SPHERE.particles[0], ...changes }] };
}
