import type { z } from 'zod';
import type { Problem } from '#errors';
import type { Physics } from '#numerics/materials/linear-law';
import type { Matrix } from '#numerics/math/matrices';
import type { Fields } from '#numerics/mesh/fields';
import type { Fineness, RefinementReport } from '#numerics/solvers/refinement';
import type { Point } from '#spec/point';
import type { Column, Row } from '#table';
import type { Cost, Meshing, Preview, SampleInput } from '../analysis.js';

/** The settings that all solvers of the linear analyses share. */
export interface LinearSettings extends Fineness {
  type: Physics['name'];
  solver: 'voxel' | 'fem' | 'rpim' | 'fvdam';
  /** Adds each phase's mean stress and its 99th percentile to the row. */
  phaseStress?: boolean;
}

export interface LinearSolution extends RefinementReport {
  /** The effective stiffness, Mandel, or conductivity. */
  tensor: Matrix;
  /** Mandel: the free strain per kelvin, if the phases have one and the cell holds together. */
  expansion?: Float64Array;
  iterations: number;
  /** Set if the iteration did not converge, and says why. */
  unconverged?: string;
  /** Values of the solver's own columns. */
  values?: Row;
  fields?: Fields;
}

/** Binds one discretization to the elastic and conduction analyses. */
export interface LinearSolver<Options = unknown> {
  /** The solver's own fields of the `analysis` mapping. All are optional and have no default. */
  options: z.ZodRawShape;
  check(point: Point<LinearSettings & Options>, preview: Preview): Problem[];
  /** Its own, beside those that all solvers fill. */
  columns: Column[];
  cost(point: Point<LinearSettings & Options>, preview: Preview): Cost;
  meshing?(point: Point<LinearSettings & Options>): Meshing | undefined;
  solve(input: SampleInput<LinearSettings & Options>): LinearSolution;
}
