import {
  combine,
  type Matrix,
  multiply,
  scale,
  symmetrize,
  transpose,
} from '#numerics/math/matrices';
import { type Level, wCycle } from './multigrid.js';
import { invertBySweeping } from './semidefinite.js';
import type { MultigridWorkspace, MultiVector } from './workspace.js';

const MAX_ITERATIONS = 1000;

interface BlockCgResult {
  iterations: number;
  converged: boolean;
  /** 2 Xᵀ F − Xᵀ K X. It rises to Fᵀ K⁻¹ F, and its error is the square of the solution's. */
  work: Matrix;
}

/** `errors` is Zᵀ R, with Z the preconditioned residual. It estimates what `work` still lacks. */
type StopRule = (work: Matrix, errors: Matrix) => boolean;

/**
 * Improves `solution` towards K X = F by O'Leary's (1980) block conjugate gradients, in which the
 * load cases share their search directions. Directions that depend on the others are left out.
 */
export function blockConjugateGradients(
  space: MultigridWorkspace,
  level: Level,
  forces: MultiVector,
  solution: MultiVector,
  isDone: StopRule,
): BlockCgResult {
  const allocate = () => space.allocate(forces.length);
  const [residual, kDirection] = [allocate(), allocate()];
  let [direction, preconditioned] = [allocate(), allocate()];
  const currentWork = () => {
    const onForces = space.innerProducts(solution, forces);
    return symmetrize(combine(1, onForces, 1, space.innerProducts(solution, residual)));
  };
  space.copy(forces, residual);
  space.addProduct(level.matrix, solution, residual, -1);
  let work = currentWork();
  // (Pᵀ K P)⁻¹, with P the search directions.
  let inverseCurvature: Matrix | undefined;

  for (let iterations = 0; ; iterations++) {
    wCycle(space, level, residual, preconditioned);
    const errors = space.innerProducts(preconditioned, residual);
    const converged = isDone(work, errors);
    if (converged || iterations === MAX_ITERATIONS || !errors.every(Number.isFinite)) {
      return { iterations, converged, work: currentWork() };
    }
    if (inverseCurvature !== undefined) {
      const projections = space.innerProducts(kDirection, preconditioned);
      const beta = multiply(inverseCurvature, projections);
      space.addCombination(direction, scale(-1, beta), preconditioned);
    }
    [direction, preconditioned] = [preconditioned, direction];

    space.clear(kDirection);
    space.addProduct(level.matrix, direction, kDirection, 1);
    inverseCurvature = symmetrize(space.innerProducts(direction, kDirection));
    invertBySweeping(inverseCurvature, space.lanes);
    const alpha = multiply(inverseCurvature, errors);
    space.addCombination(direction, alpha, solution);
    space.addCombination(kDirection, scale(-1, alpha), residual);
    work = combine(1, work, 1, multiply(transpose(alpha), errors));
  }
}
