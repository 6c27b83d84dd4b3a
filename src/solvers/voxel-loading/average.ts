import type { Law, LawStep, Response } from '../../materials/law.js';

/** Two parts at the same strain: the rule for a voxel that holds a void or a very soft particle. */
export class AverageLaw implements Law {
  readonly historyLength: number;

  constructor(
    private readonly first: Law,
    private readonly second: Law,
    /** Of the second part. */
    private readonly fraction: number,
    private readonly scratch: Response,
  ) {
    this.historyLength = first.historyLength + second.historyLength;
  }

  respond(strain: Float64Array, step: LawStep, at: number, response: Response): void {
    const { fraction, scratch } = this;
    this.first.respond(strain, step, at, response);
    this.second.respond(strain, step, at + this.first.historyLength, scratch);
    blend(response.stress, scratch.stress, fraction);
    blend(response.tangent, scratch.tangent, fraction);
    response.energy = (1 - fraction) * response.energy + fraction * scratch.energy;
  }
}

function blend(target: Float64Array, other: Float64Array, share: number): void {
  for (let index = 0; index < target.length; index++) {
    target[index] = (1 - share) * target[index] + share * other[index];
  }
}
