// Fibre campaigns as a user writes them.

import { AS4, EPOXY, RESIN, TERFENOL } from './cells.js';

/** The constants of a material stand beside its other fields in a campaign file. */
const asWritten = ({ elasticity, ...others }) => ({ ...elasticity, ...others });

export function carbonCampaign(particles, analysis, more = {}) {
  return {
    name: 'carbon',
    matrix: asWritten(RESIN),
    particles: { material: asWritten(AS4), shape: 'fibre', ...particles },
    analysis: { type: 'elastic', ...analysis },
    ...more,
  };
}

export function terfenolCampaign(particles, analysis, more = {}) {
  return {
    name: 'terfenol',
    matrix: asWritten(EPOXY),
    particles: { material: asWritten(TERFENOL), shape: 'fibre', ...particles },
    analysis: { type: 'magnetostriction', ...analysis },
    ...more,
  };
}

/** The 36 entries of the Voigt stiffness in a row of the samples table. */
export function voigtOfRow(row) {
  const indices = [1, 2, 3, 4, 5, 6];
  return indices.flatMap((i) => indices.map((j) => row[`c${Math.min(i, j)}${Math.max(i, j)}`]));
}
