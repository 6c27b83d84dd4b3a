import { blocked, removeBlocked } from '../shapes/projection.js';
import { NONE, type Torus } from '../torus/torus.js';

/** Per element: D and its gradient, then S and the sum of the three edges at the node. */
const STRIDE = 8;

/**
 * Σ S³ / D² over the elements at one node, as a function of that node's shift. S is the sum of an
 * element's squared edges and D six times its volume, so this is Σ 1 / quality² but for a factor.
 */
export class BallEnergy {
  private terms = new Float64Array(64 * STRIDE);
  private end = 0;
  private readonly gradient = new Float64Array(3);
  private readonly hessian = new Float64Array(9);
  private readonly volumeRate = new Float64Array(3);
  private readonly squaresRate = new Float64Array(3);

  gather(mesh: Torus, node: number): void {
    const { corners } = mesh;
    this.end = 0;
    for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = mesh.nextCorner[corner]) {
      if (this.end === this.terms.length) {
        this.terms = Float64Array.of(...this.terms, ...this.terms);
      }
      this.addTerm(mesh, node, corners[corner ^ 1], corners[corner ^ 2], corners[corner ^ 3]);
    }
  }

  private addTerm(mesh: Torus, node: number, b: number, c: number, d: number): void {
    const { terms, end } = this;
    const bx = mesh.span(node, b, 0);
    const by = mesh.span(node, b, 1);
    const bz = mesh.span(node, b, 2);
    const ux = mesh.span(node, c, 0) - bx;
    const uy = mesh.span(node, c, 1) - by;
    const uz = mesh.span(node, c, 2) - bz;
    const vx = mesh.span(node, d, 0) - bx;
    const vy = mesh.span(node, d, 1) - by;
    const vz = mesh.span(node, d, 2) - bz;
    terms[end + 1] = uz * vy - uy * vz;
    terms[end + 2] = ux * vz - uz * vx;
    terms[end + 3] = uy * vx - ux * vy;
    terms[end] = -(bx * terms[end + 1] + by * terms[end + 2] + bz * terms[end + 3]);
    terms[end + 4] = sumOfSquares(bx, ux, vx) + sumOfSquares(by, uy, vy) + sumOfSquares(bz, uz, vz);
    terms[end + 5] = 3 * bx + ux + vx;
    terms[end + 6] = 3 * by + uy + vy;
    terms[end + 7] = 3 * bz + uz + vz;
    this.end += STRIDE;
  }

  /** Infinite where an element is inverted. */
  valueAt(shift: Float64Array): number {
    let energy = 0;
    for (let at = 0; at < this.end; at += STRIDE) {
      const volume = this.volumeAt(at, shift);
      if (volume <= 0) {
        return Infinity;
      }
      const squares = this.squaresAt(at, shift);
      energy += (squares * squares * squares) / (volume * volume);
    }
    return energy;
  }

  /** Writes Newton's step from `shift`, clear of the first `rank` blocked directions. */
  newtonStep(shift: Float64Array, rank: number, step: Float64Array): void {
    const { gradient, hessian } = this;
    this.differentiate(shift);
    // Stiff springs in the blocked directions make the step the constrained one.
    const stiffness = 1e6 * (hessian[0] + hessian[4] + hessian[8]);
    for (let at = 0; at < 3 * rank; at += 3) {
      for (let entry = 0; entry < 9; entry++) {
        hessian[entry] +=
          stiffness * blocked[at + (entry % 3)] * blocked[at + Math.floor(entry / 3)];
      }
    }
    solveDownhill(hessian, gradient, step);
    removeBlocked(step, rank);
  }

  private differentiate(shift: Float64Array): void {
    const { terms, gradient, hessian, volumeRate, squaresRate } = this;
    gradient.fill(0);
    hessian.fill(0);
    for (let at = 0; at < this.end; at += STRIDE) {
      const perVolume = 1 / this.volumeAt(at, shift);
      const squares = this.squaresAt(at, shift);
      const perSquares = 1 / squares;
      const energy = squares * squares * squares * perVolume * perVolume;
      for (let axis = 0; axis < 3; axis++) {
        volumeRate[axis] = terms[at + 1 + axis] * perVolume;
        squaresRate[axis] = (6 * shift[axis] - 2 * terms[at + 5 + axis]) * perSquares;
      }
      for (let row = 0; row < 3; row++) {
        const bySquares = 6 * energy * (squaresRate[row] - volumeRate[row]);
        gradient[row] += energy * (3 * squaresRate[row] - 2 * volumeRate[row]);
        hessian[4 * row] += 18 * energy * perSquares;
        for (let column = 0; column <= row; column++) {
          hessian[3 * row + column] += bySquares * (squaresRate[column] - volumeRate[column]);
        }
      }
    }
  }

  private volumeAt(at: number, shift: Float64Array): number {
    const { terms } = this;
    return (
      terms[at] + terms[at + 1] * shift[0] + terms[at + 2] * shift[1] + terms[at + 3] * shift[2]
    );
  }

  private squaresAt(at: number, shift: Float64Array): number {
    const { terms } = this;
    return (
      terms[at + 4] +
      shift[0] * (3 * shift[0] - 2 * terms[at + 5]) +
      shift[1] * (3 * shift[1] - 2 * terms[at + 6]) +
      shift[2] * (3 * shift[2] - 2 * terms[at + 7])
    );
  }
}

/** Along one axis, for the corners 0, b, b + u and b + v. */
function sumOfSquares(b: number, u: number, v: number): number {
  return b * b + (b + u) * (b + u) + (b + v) * (b + v) + u * u + v * v + (u - v) * (u - v);
}

/** Solves matrix · step = −gradient by L D Lᵀ, from the lower triangle of a definite 3×3 matrix. */
export function solveDownhill(
  matrix: Float64Array,
  gradient: Float64Array,
  step: Float64Array,
): void {
  const l10 = matrix[3] / matrix[0];
  const l20 = matrix[6] / matrix[0];
  const d1 = matrix[4] - l10 * matrix[3];
  const l21 = (matrix[7] - l20 * matrix[3]) / d1;
  const d2 = matrix[8] - l20 * matrix[6] - l21 * l21 * d1;
  const y0 = -gradient[0];
  const y1 = -gradient[1] - l10 * y0;
  const y2 = -gradient[2] - l20 * y0 - l21 * y1;
  step[2] = y2 / d2;
  step[1] = y1 / d1 - l21 * step[2];
  step[0] = y0 / matrix[0] - l10 * step[1] - l20 * step[2];
}
