// What a campaign's point puts into an input deck, and what it has to leave out.

import { type LoadingSettings, legsOf } from '#analyses/loading/settings';
import { InputError } from '#errors';
import type { Deck } from '#formats/decks/inp';
import { DECK_LAWS } from '#formats/decks/inp';
import type { Cell } from '#numerics/geometry/cell';
import type { Leg } from '#numerics/materials/load-path';
import { type Material, materialsByPhase, type Phases } from '#numerics/materials/material';
import { lawsOf } from '#numerics/materials/nonlinear-laws';
import { requireFamilies } from '#sample/sources/given-cell';
import type { Point } from '#spec/point';

const PLACEHOLDER: Material = { elasticity: { E: 1, nu: 0.3 } };

interface DeckContent extends Pick<Deck, 'phases' | 'load'> {
  warnings: string[];
}

export function deckContent(cell: Cell, point?: Point): DeckContent {
  if (point === undefined) {
    const count = cell.particles.reduce((most, { family = 0 }) => Math.max(most, family + 1), 0);
    const families = Array(count).fill({ material: PLACEHOLDER, coating: PLACEHOLDER });
    const warning = 'without a campaign, every phase has E = 1 and nu = 0.3';
    return { phases: { matrix: PLACEHOLDER, families }, load: 'elastic', warnings: [warning] };
  }
  const { phases, analysis } = point;
  requireFamilies(cell, phases);
  if (analysis.type === 'conduction') {
    return { phases, load: 'conduction', warnings: [] };
  }
  if (materialsByPhase(phases).some(({ elasticity }) => elasticity === undefined)) {
    throw new InputError('A deck needs elastic constants, such as E and nu, for every phase.');
  }
  if (analysis.type === 'loading') {
    const legs = legsOf(analysis as LoadingSettings);
    return { phases, load: legs, warnings: loadingWarnings(phases, legs) };
  }
  const warning = `the deck holds the six elastic load cases, not the ${analysis.type} analysis`;
  return { phases, load: 'elastic', warnings: analysis.type === 'elastic' ? [] : [warning] };
}

function loadingWarnings(phases: Phases, legs: Leg[]): string[] {
  const warnings = lawsOf(materialsByPhase(phases))
    .filter(({ name }) => !DECK_LAWS.includes(name))
    .map(({ name }) => `the deck has no ${name} law, so phases with ${name} stay elastic`);
  const releases = ({ end }: Leg, index: number) =>
    index > 0 && end.byStress.some((byStress, k) => byStress && !legs[index - 1].end.byStress[k]);
  if (legs.some(releases)) {
    warnings.push(
      'where a leg turns from a strain to a stress, CalculiX drops the stress at once and may not converge',
    );
  }
  return warnings;
}
