// The sample cells. They are not stored, so each is made again, within a budget.

import type { Point } from '../../campaign/campaign.js';
import { sampleCost } from '../../campaign/cost.js';
import type { Cell } from '../../geometry/cell.js';
import { generationCost } from '../../packing/cost.js';
import { createGenerator } from '../../packing/generator.js';
import { countOf } from '../../packing/population.js';
import type { StoredPoint } from '../../store/catalogue/points.js';
import { NUMERICS_VERSION } from '../../version.js';
import type { MissingCell, PointDetail } from '../data.js';
import { REPORT_LIMITS, rounded } from './limits.js';

export interface WantedCell {
  point: Point;
  sample: number;
  candidate: number;
}

/** After a run the cells may take a moment, and a small share of what a long run took. */
const USUAL_BUDGET = { leastSeconds: 0.3, shareOfRun: 0.01, mostSeconds: 5 };

/**
 * The budget counts estimated seconds, so that the same cells are chosen on every machine. The
 * clock steps in only where the estimates are far too low.
 */
const PATIENCE = { factor: 3, seconds: 3 };

export function usualCellSeconds(points: StoredPoint[]): number {
  const { leastSeconds, shareOfRun, mostSeconds } = USUAL_BUDGET;
  const runSeconds = points
    .slice(0, REPORT_LIMITS.detailedPoints)
    .reduce((sum, { spec, reached }) => sum + reached * sampleCost(spec).seconds, 0);
  return Math.min(leastSeconds + shareOfRun * runSeconds, mostSeconds);
}

function cellSeconds({ recipe, filter }: Point): number {
  // Rejection has a quick screen, but a cell that is kept is made in full.
  return recipe ? generationCost(recipe, filter?.method === 'steer' ? filter : undefined) : 0;
}

/** Makes cells until its budget is spent. Points that differ only in their materials share one. */
export class CellMaker {
  readonly cells: Cell[] = [];
  private readonly indexOf = new Map<string, number>();
  private readonly deadline: number;
  private particlesLeft: number = REPORT_LIMITS.particles;

  /** `numerics` is the version that made the campaign's cells. */
  constructor(
    private secondsLeft: number,
    private readonly numerics: number,
  ) {
    this.deadline = performance.now() + 1000 * (PATIENCE.factor * secondsLeft + PATIENCE.seconds);
  }

  make({ point, sample, candidate }: WantedCell): PointDetail['cell'] {
    const { recipe, filter, seed } = point;
    if (recipe === undefined) {
      return undefined;
    }
    const key = JSON.stringify([recipe, filter, seed, candidate]);
    if (!this.indexOf.has(key)) {
      const missing = this.obstacleTo(point);
      if (missing !== undefined) {
        return { sample, missing };
      }
      const { cell } = createGenerator(recipe, filter, seed).generate(candidate);
      if (cell === undefined) {
        return undefined;
      }
      this.secondsLeft -= cellSeconds(point);
      this.particlesLeft -= cell.particles.length;
      this.indexOf.set(key, this.cells.push(shortened(cell)) - 1);
    }
    return { sample, index: this.indexOf.get(key) as number };
  }

  private obstacleTo(point: Point): MissingCell | undefined {
    if (this.numerics !== NUMERICS_VERSION) {
      return 'numerics';
    }
    const particles = point.recipe?.families.reduce((sum, one) => sum + countOf(one), 0) ?? 0;
    if (particles > this.particlesLeft) {
      return 'large';
    }
    const isCostly = cellSeconds(point) > this.secondsLeft || performance.now() > this.deadline;
    return isCostly ? 'costly' : undefined;
  }
}

function shortened(cell: Cell): Cell {
  const shorten = (_: string, value: unknown) =>
    typeof value === 'number' ? rounded(value, 5) : value;
  return JSON.parse(JSON.stringify(cell, shorten));
}
