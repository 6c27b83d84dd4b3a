// The sample cells. They are not stored, so each is made again, within a budget.

import type { Cell } from '#numerics/geometry/cell';
import { roundTo, sumOf } from '#numerics/math/scalars';
import { generationCost } from '#numerics/packing/cost';
import { countOf } from '#numerics/packing/recipe/population';
import { sampleCost } from '#sample/cost';
import { isPacked, type PackedPoint } from '#sample/sources/particles';
import { sourceOf } from '#sample/sources/registry';
import type { Point } from '#spec/point';
import type { StoredPoint } from '#store/catalogue/points';
import { hasSameCells } from '#version';
import type { MissingCell, PointDetail } from '../data.js';
import { DIGITS, REPORT_LIMITS } from './limits.js';

export interface WantedCell {
  point: Point;
  sample: number;
  candidate: number;
}

/** After a run the cells may take a moment, and a small share of what a long run took. */
const DEFAULT_BUDGET = { minSeconds: 0.3, shareOfRun: 0.01, maxSeconds: 5 };

/**
 * The budget counts estimated seconds, so that the same cells are chosen on every machine. The
 * clock steps in only where the estimates are far too low.
 */
const DEADLINE = { factor: 3, seconds: 3 };

export function defaultCellSeconds(points: StoredPoint[]): number {
  const { minSeconds, shareOfRun, maxSeconds } = DEFAULT_BUDGET;
  const detailed = points.slice(0, REPORT_LIMITS.detailedPoints);
  const runSeconds = sumOf(detailed, ({ spec, reached }) => reached * sampleCost(spec).seconds);
  return Math.min(minSeconds + shareOfRun * runSeconds, maxSeconds);
}

function cellSeconds({ recipe, filter }: PackedPoint): number {
  // Rejection has a quick screen, but a cell that is kept is made in full.
  return generationCost(recipe, filter?.method === 'steer' ? filter : undefined);
}

/** Makes cells until its budget is spent. Points that differ only in their materials share one. */
export class CellCollector {
  readonly cells: Cell[] = [];
  private readonly indexOf = new Map<string, number>();
  private readonly deadline: number;
  private particlesLeft: number = REPORT_LIMITS.particles;

  /** `numerics` is the version that made the campaign's cells. */
  constructor(
    private secondsLeft: number,
    private readonly numerics: number,
  ) {
    this.deadline = performance.now() + 1000 * (DEADLINE.factor * secondsLeft + DEADLINE.seconds);
  }

  make({ point, sample, candidate }: WantedCell): PointDetail['cell'] {
    if (!isPacked(point)) {
      return undefined;
    }
    const { recipe, filter, seed } = point;
    const key = JSON.stringify([recipe, filter, seed, candidate]);
    if (!this.indexOf.has(key)) {
      const missing = this.reasonToSkip(point);
      if (missing !== undefined) {
        return { sample, missing };
      }
      const cell = sourceOf(point).generate(point, candidate, undefined).microstructure?.cell;
      if (cell === undefined) {
        return undefined;
      }
      this.secondsLeft -= cellSeconds(point);
      this.particlesLeft -= cell.particles.length;
      this.indexOf.set(key, this.cells.push(withRoundedNumbers(cell)) - 1);
    }
    return { sample, index: this.indexOf.get(key) as number };
  }

  private reasonToSkip(point: PackedPoint): MissingCell | undefined {
    if (!hasSameCells(this.numerics)) {
      return 'numerics';
    }
    if (sumOf(point.recipe.families, countOf) > this.particlesLeft) {
      return 'large';
    }
    const isCostly = cellSeconds(point) > this.secondsLeft || performance.now() > this.deadline;
    return isCostly ? 'costly' : undefined;
  }
}

function withRoundedNumbers(cell: Cell): Cell {
  const round = (_: string, value: unknown) =>
    typeof value === 'number' ? roundTo(value, DIGITS.cell) : value;
  return JSON.parse(JSON.stringify(cell, round));
}
