import {
  combine,
  type Matrix,
  multiply,
  scale,
  symmetrize,
  transpose,
} from '../../../math/matrices.js';
import { cycle, type Level } from './multigrid.js';
import { invertSemidefinite } from './semidefinite.js';
import type { Bundle, Workspace } from './workspace.js';

const MAX_ITERATIONS = 1000;

export interface Iteration {
  iterations: number;
  converged: boolean;
  /** 2 Xᵀ F − Xᵀ K X. It rises to Fᵀ K⁻¹ F, and its error is the square of the solution's. */
  work: Matrix;
}

/** `errors` estimates what `work` still lacks. */
export type StopRule = (work: Matrix, errors: Matrix) => boolean;

/**
 * Improves `solution` towards K X = F by O'Leary's (1980) block conjugate gradients, in which the
 * load cases share their search directions. Directions that depend on the others are left out.
 */
export function solveTogether(
  space: Workspace,
  level: Level,
  forces: Bundle,
  solution: Bundle,
  isDone: StopRule,
): Iteration {
  const bundle = () => space.allocate(forces.length);
  const [residual, image] = [bundle(), bundle()];
  let [direction, preconditioned] = [bundle(), bundle()];
  const workDone = () => {
    const onForces = space.innerProducts(solution, forces);
    return symmetrize(combine(1, onForces, 1, space.innerProducts(solution, residual)));
  };
  space.copy(forces, residual);
  space.addProduct(level.matrix, solution, residual, -1);
  let work = workDone();
  let inverseCurvature: Matrix | undefined;

  for (let iterations = 0; ; iterations++) {
    cycle(space, level, residual, preconditioned);
    const errors = space.innerProducts(preconditioned, residual);
    const converged = isDone(work, errors);
    if (converged || iterations === MAX_ITERATIONS || !errors.every(Number.isFinite)) {
      return { iterations, converged, work: workDone() };
    }
    if (inverseCurvature !== undefined) {
      const overlap = multiply(inverseCurvature, space.innerProducts(image, preconditioned));
      space.addMixture(direction, scale(-1, overlap), preconditioned);
    }
    [direction, preconditioned] = [preconditioned, direction];

    space.clear(image);
    space.addProduct(level.matrix, direction, image, 1);
    inverseCurvature = symmetrize(space.innerProducts(direction, image));
    invertSemidefinite(inverseCurvature, space.lanes);
    const step = multiply(inverseCurvature, errors);
    space.addMixture(direction, step, solution);
    space.addMixture(image, scale(-1, step), residual);
    work = combine(1, work, 1, multiply(transpose(step), errors));
  }
}
