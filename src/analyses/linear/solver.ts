import type { z } from 'zod';
import type { Point } from '../../campaign/campaign.js';
import type { Problem } from '../../errors.js';
import type { Fields } from '../../solvers/fields.js';
import type { Column, Row } from '../../table.js';
import type { Cost, Meshing, SampleInput } from '../analysis.js';

/** The settings that all solvers of the linear analyses share. */
export interface LinearSettings {
  type: 'elastic' | 'conduction';
  solver: 'voxel' | 'fem' | 'rpim' | 'fvdam';
  /** The relative discretization error wanted. Exactly one of this and `resolution` is set. */
  accuracy?: number;
  /** One fixed grid, not extrapolated. */
  resolution?: number;
  /** Adds each phase's mean stress and its 99th percentile to the row. */
  phaseStress?: boolean;
}

export interface LinearSolution {
  resolution: number;
  iterations: number;
  /** Null on one fixed grid, which gives no estimate. */
  discretizationError: number | null;
  /** Set if the iteration did not converge, and says why. */
  unconverged?: string;
  warning?: string;
  /** Values of the solver's own columns. */
  values?: Row;
  fields?: Fields;
}

export interface ElasticSolution extends LinearSolution {
  /** Mandel, 6×6, row by row. */
  stiffness: Float64Array;
  /** Mandel, 6: the free strain per kelvin. Present if `hasExpansion(phases)`. */
  expansion?: Float64Array;
}

export interface ConductionSolution extends LinearSolution {
  /** 3×3, row by row. */
  conductivity: Float64Array;
}

/** Binds one discretization to the elastic and conduction analyses. */
export interface LinearSolver<Options = unknown> {
  /** The solver's own fields of the `analysis` mapping. All are optional and have no default. */
  options: z.ZodRawShape;
  check(point: Point<LinearSettings & Options>): Problem[];
  columns(point: Point<LinearSettings & Options>): Column[];
  cost(point: Point<LinearSettings & Options>): Cost;
  meshing?(point: Point<LinearSettings & Options>): Meshing | undefined;
  elastic(input: SampleInput<LinearSettings & Options>): ElasticSolution;
  conduction(input: SampleInput<LinearSettings & Options>): ConductionSolution;
}
