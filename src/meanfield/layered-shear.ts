// A layered sphere or fibre sheared by an endless medium (Hervé and Zaoui 1993, 1995).

import type { Moduli } from '../materials/mandel.js';
import { apply, invert, type Matrix, matrixOf } from '../math/matrices.js';

/** For a fibre the moduli are those of its section, in plane strain. */
export interface ShearLayer extends Moduli {
  share: number;
}

export interface Round {
  dimensions: number;
  /** How each of the four solutions grows with the radius. The first two are regular at 0. */
  powers: number[];
  /** Each column is a solution at radius 1: (u_r/r, u_θ/r, σ_rr/2G, σ_rθ/2G), less its angle. */
  solutions(moduli: Moduli): Matrix;
  /** The mean shear strain within a radius, from the first two of those values there. */
  meanStrain(state: Float64Array): number;
  /** Hill's constraint modulus G*: how the medium resists the shearing of a hole. */
  constraint(medium: Moduli): number;
}

export const SPHERE: Round = {
  dimensions: 3,
  powers: [0, 2, -5, -3],
  solutions({ bulk, shear }) {
    const nu = shear === 0 ? 0 : (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear);
    const rows = [
      [1, -6 * nu, 3, 5 - 4 * nu],
      [1, 4 * nu - 7, -2, 2 - 4 * nu],
      [1, 3 * nu, -12, 2 * nu - 10],
      [1, -7 - 2 * nu, 8, 2 + 2 * nu],
    ];
    return Float64Array.from(rows.flat());
  },
  meanStrain: ([radial, tangential]) => (2 * radial + 3 * tangential) / 5,
  constraint: ({ bulk, shear }) => (shear * (9 * bulk + 8 * shear)) / (6 * bulk + 12 * shear),
};

export const FIBRE: Round = {
  dimensions: 2,
  powers: [0, 2, -4, -2],
  solutions({ bulk, shear }) {
    const kappa = shear === 0 ? 3 : 1 + (2 * shear) / bulk;
    const rows = [
      [1, kappa - 3, -1, kappa + 1],
      [1, -kappa - 3, 1, kappa - 1],
      [1, 0, 3, -4],
      [1, -6, -3, 2],
    ];
    return Float64Array.from(rows.flat());
  },
  meanStrain: ([radial, tangential]) => (radial + tangential) / 2,
  constraint: ({ bulk, shear }) => (shear * bulk) / (bulk + 2 * shear),
};

/**
 * The shear modulus of the plain particle that takes the same mean strain in this medium as the
 * layered one, and therefore the same mean stress. `layers` run from the core outwards.
 */
export function equivalentShear(round: Round, layers: ShearLayer[], medium: Moduli): number {
  const [core, ...shells] = loadedLayers(layers);
  if (shells.length === 0) {
    return core.shear;
  }
  let states = [0, 1].map((solution) => columnOf(round.solutions(core), solution));
  let inner = core;
  let volume = core.share;
  for (const shell of shells) {
    const growth = (1 + shell.share / volume) ** (1 / round.dimensions);
    states = states.map((state) => crossShell(round, shell, growth, enter(state, inner, shell)));
    volume += shell.share;
    inner = shell;
  }
  const surface = states.map((state) => enter(state, inner, medium));
  const constraint = round.constraint(medium);
  return (medium.shear + constraint) / strainInMedium(round, surface, medium) - constraint;
}

/** Whatever lies within a void carries no load, so the outermost void serves as the core. */
function loadedLayers(layers: ShearLayer[]): ShearLayer[] {
  const present = layers.filter(({ share }) => share > 0);
  const core = Math.max(
    0,
    present.findLastIndex(({ shear }) => shear === 0),
  );
  const share = present.slice(0, core + 1).reduce((sum, layer) => sum + layer.share, 0);
  return [{ ...present[core], share }, ...present.slice(core + 1)];
}

/** Displacement and traction are continuous, but the state holds the traction over 2G. */
function enter(state: Float64Array, from: Moduli, to: Moduli): Float64Array {
  return state.map((value, index) => (index < 2 ? value : (value * from.shear) / to.shear));
}

function crossShell(round: Round, shell: Moduli, growth: number, state: Float64Array) {
  const solutions = round.solutions(shell);
  const amplitudes = apply(invert(solutions), state);
  const grown = amplitudes.map((amplitude, index) => amplitude * growth ** round.powers[index]);
  return apply(solutions, grown);
}

/** Matches the particle's two states to a unit shear plus the medium's two decaying solutions. */
function strainInMedium(round: Round, surface: Float64Array[], medium: Moduli): number {
  const outside = round.solutions(medium);
  const matching = matrixOf(4, (row, column) =>
    column < 2 ? surface[column][row] : -outside[4 * row + column],
  );
  const [first, second] = apply(invert(matching), columnOf(outside, 0));
  return first * round.meanStrain(surface[0]) + second * round.meanStrain(surface[1]);
}

function columnOf(matrix: Matrix, column: number): Float64Array {
  return Float64Array.from([0, 1, 2, 3], (row) => matrix[4 * row + column]);
}
