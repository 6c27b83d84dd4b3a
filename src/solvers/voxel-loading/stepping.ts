// Moves a cell along a leg of its load, in smaller increments where a whole step fails.

import type { Equilibrium } from './equilibrium.js';
import { type Load, loadAlong, type MeanState } from './load-path.js';
import { along, type CellState, type Failure, type Guess, meanStateOf } from './state.js';

/** A step is halved at most this often. */
export const MAX_CUTS = 6;

/** A cell part of the way along a leg. */
export interface Progress {
  /** The means at the start of the leg. */
  origin: MeanState;
  share: number;
  state: CellState;
  /** The state one increment earlier on this leg, from which the next is extrapolated. */
  earlier?: Guess & { share: number };
}

export function startOfLeg(state: CellState): Progress {
  return { origin: meanStateOf(state), share: 0, state };
}

/** The cell at `share` of the leg that ends at `end`. It leaves `from` as it is. */
export function advance(
  equilibrium: Equilibrium,
  from: Progress,
  end: Load,
  share: number,
  cutsLeft = MAX_CUTS,
): Progress | Failure {
  const load = loadAlong(from.origin, end, share);
  const state = equilibrium.solve(from.state, load, extrapolate(from, share));
  if (typeof state !== 'string') {
    const { displacement, strain, history } = from.state;
    const earlier = { displacement, strain, history, share: from.share };
    return { origin: from.origin, share, state, earlier };
  }
  if (cutsLeft === 0) {
    return state;
  }
  const halfway = advance(equilibrium, from, end, (from.share + share) / 2, cutsLeft - 1);
  return typeof halfway === 'string'
    ? halfway
    : advance(equilibrium, halfway, end, share, cutsLeft - 1);
}

function extrapolate({ state, earlier, share: reached }: Progress, share: number): Guess {
  const ratio = earlier ? (share - reached) / (reached - earlier.share) : 0;
  const onward = (field: keyof Guess) => along(state[field], (earlier ?? state)[field], -ratio);
  return {
    displacement: onward('displacement'),
    strain: onward('strain'),
    history: onward('history'),
  };
}
