// A layered sphere or fibre in an endless medium (Hervé and Zaoui 1993, 1995).

import { isElastic, type LinearLaw } from '#numerics/materials/linear-law';
import { isotropicPart, isotropicStiffness, type Moduli } from '#numerics/materials/mandel';
import { apply, invert, type Matrix, matrixOf } from '#numerics/math/matrices';
import { sumOf } from '#numerics/math/scalars';
import { type Inclusion, type InclusionLayer, isEllipsoid, NotApplicable } from './composite.js';
import { diluteConcentration } from './hill.js';
import { effectiveLaw, isEmpty, responseOf } from './response.js';
import { isIsotropicTensor, sectionModuli, withSectionModuli } from './tensors.js';

/** The law of the plain particle that acts in `medium` exactly as the layered one does. */
export function equivalentLaw(inclusion: Inclusion, medium: Matrix): LinearLaw {
  const { layers, aspectRatio } = inclusion;
  if (layers.length === 1) {
    return layers[0].law;
  }
  const isFibre = aspectRatio === Infinity;
  if (!isEllipsoid(inclusion.shape) || !(isFibre || aspectRatio === 1)) {
    throw new NotApplicable('it takes coatings on spheres and fibres only');
  }
  if (!isFibre && ![medium, ...layers.map(({ law }) => law.tensor)].every(isIsotropicTensor)) {
    throw new NotApplicable('a layered sphere and the medium around it must be isotropic');
  }
  const law = assemblageLaw(layers, aspectRatio);
  if (!isElastic(law)) {
    return law;
  }
  const tensor = isFibre
    ? withFibreShear(law.tensor, layers, medium)
    : withSphereShear(law.tensor, layers, medium);
  return { tensor, thermalStress: law.thermalStress };
}

/**
 * Wraps each layer around those within it by the Mori-Tanaka formula. That is exact for every load
 * but shear across the axis (Hashin 1962; Hashin and Rosen 1964).
 */
export function assemblageLaw(layers: InclusionLayer[], aspectRatio: number): LinearLaw {
  const wrap = (inner: InclusionLayer, shell: InclusionLayer): InclusionLayer => {
    const share = inner.share + shell.share;
    if (isEmpty(shell.law)) {
      return { law: shell.law, share };
    }
    const concentration = diluteConcentration(inner.law.tensor, aspectRatio, shell.law.tensor);
    const law = effectiveLaw([
      responseOf({ law: inner.law, fraction: inner.share }, concentration),
      responseOf({ law: shell.law, fraction: shell.share }),
    ]);
    return { law, share };
  };
  return layers.filter(({ share }) => share > 0).reduce(wrap).law;
}

function withSphereShear(stiffness: Matrix, layers: InclusionLayer[], medium: Matrix): Matrix {
  const moduli = layers.map(({ law, share }) => ({ ...isotropicPart(law.tensor), share }));
  const shear = equivalentShear(SPHERE, moduli, isotropicPart(medium));
  return isotropicStiffness({ bulk: isotropicPart(stiffness).bulk, shear });
}

function withFibreShear(stiffness: Matrix, layers: InclusionLayer[], medium: Matrix): Matrix {
  const moduli = layers.map(({ law, share }) => ({ ...sectionModuli(law.tensor), share }));
  const shear = equivalentShear(FIBRE, moduli, sectionModuli(medium));
  return withSectionModuli(stiffness, { ...sectionModuli(stiffness), shear });
}

/** For a fibre the moduli are those of its section, in plane strain. */
interface ShearLayer extends Moduli {
  share: number;
}

interface RoundShape {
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

export const SPHERE: RoundShape = {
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

const FIBRE: RoundShape = {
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
export function equivalentShear(round: RoundShape, layers: ShearLayer[], medium: Moduli): number {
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
  const outermostVoid = present.findLastIndex(({ shear }) => shear === 0);
  const core = Math.max(0, outermostVoid);
  const share = sumOf(present.slice(0, core + 1), ({ share }) => share);
  return [{ ...present[core], share }, ...present.slice(core + 1)];
}

/** Displacement and traction are continuous, but the state holds the traction over 2G. */
function enter(state: Float64Array, from: Moduli, to: Moduli): Float64Array {
  return state.map((value, index) => (index < 2 ? value : (value * from.shear) / to.shear));
}

function crossShell(round: RoundShape, shell: Moduli, growth: number, state: Float64Array) {
  const solutions = round.solutions(shell);
  const amplitudes = apply(invert(solutions), state);
  const grown = amplitudes.map((amplitude, index) => amplitude * growth ** round.powers[index]);
  return apply(solutions, grown);
}

/** Matches the particle's two states to a unit shear plus the medium's two decaying solutions. */
function strainInMedium(round: RoundShape, surface: Float64Array[], medium: Moduli): number {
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
