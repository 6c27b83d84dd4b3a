import { combine, type Matrix, matrixOf } from '#numerics/math/matrices';
import { product } from '#numerics/math/vectors';
import { blockConjugateGradients } from '../sparse/multigrid/block-cg.js';
import { storeCoarseLevels } from '../sparse/multigrid/multigrid.js';
import { inverseDiagonal } from '../sparse/multigrid/semidefinite.js';
import { MultigridWorkspace } from '../sparse/multigrid/workspace.js';
import { assemble, stiffnessPattern } from './assembly.js';
import { coarseLevels } from './hierarchy.js';
import { type FemModel, type Numbering, numberNodes } from './model.js';

/** The solution on one mesh. */
export interface MeshSolution {
  model: FemModel;
  /** The periodic part of the displacement, by node, then component, then lane. */
  fluctuation: Float64Array;
  /** The effective tensor, Mandel. */
  tensor: Matrix;
  iterations: number;
  converged: boolean;
}

/** `tolerance` bounds the error in energy, relative to the softest load case's. */
export function solveMesh(model: FemModel, tolerance: number, guess?: Float64Array): MeshSolution {
  const { physics, lanes, mesh } = model;
  const { order } = physics;
  const volume = product(mesh.size);
  const numbering = numberNodes(mesh);
  const space = new MultigridWorkspace(lanes);
  const { level, forces, uniformEnergy } = setUp(space, model, numbering);
  const solution = space.allocate(forces.length);
  const width = physics.unknowns * lanes;
  if (guess !== undefined) {
    copyNodes(guess, mesh.elements, space.view(solution), numbering.rows, width);
  }
  const tensorAfter = (work: Matrix) =>
    matrixOf(order, (i, j) => (uniformEnergy[order * i + j] - work[lanes * i + j]) / volume);
  const { iterations, converged, work } = blockConjugateGradients(
    space,
    level,
    forces,
    solution,
    (work, errors) => {
      const allowed = tolerance * volume * Math.min(...loadScales(model, tensorAfter(work)));
      return errors.every((error) => Math.abs(error) <= allowed);
    },
  );
  const fluctuation = new Float64Array(width * mesh.masters.length);
  copyNodes(space.view(solution), numbering.rows, fluctuation, mesh.elements, width);
  return { model, fluctuation, tensor: tensorAfter(work), iterations, converged };
}

/** A cell that voids cut through has no stiffness, so errors are measured against this much. */
const MIN_SCALE = 1e-4;

/** The energy of each load case, which its errors are relative to. */
export function loadScales({ physics, regions }: FemModel, tensor: Matrix): number[] {
  const diagonalOf = (matrix: Matrix) => [
    ...matrix.filter((_, at) => at % (physics.order + 1) === 0),
  ];
  const softest = regions.reduce(
    (least, region) => Math.min(least, ...diagonalOf(region.tensor)),
    Infinity,
  );
  return diagonalOf(tensor).map((energy) => Math.max(energy, MIN_SCALE * softest));
}

/** `uniformEnergy` is the integral of the stiffness over the cell. */
function setUp(space: MultigridWorkspace, model: FemModel, numbering: Numbering) {
  const { lanes } = model;
  const { unknowns } = model.physics;
  const pattern = stiffnessPattern(numbering);
  const values = space.allocate(pattern.columns.length * unknowns ** 2);
  const forces = space.allocate(numbering.count * unknowns * lanes);
  // The largest array is filled where the kernels read it, so nothing is allocated meanwhile.
  const { columnCount, rowStarts, columns } = pattern;
  const stiffness = {
    columnCount,
    rowStarts,
    columns,
    blockSize: unknowns,
    values: space.view(values),
  };
  const volumes = assemble(model, numbering, stiffness, space.view(forces));
  const coarsenings = coarseLevels(model, numbering, stiffness);
  const level = {
    inverseDiagonal: space.storeMatrix(inverseDiagonal(stiffness)),
    matrix: space.storeMatrix(stiffness, values),
    scratch: space.allocate(forces.length),
    coarser: storeCoarseLevels(space, coarsenings),
  };
  const uniformEnergy = model.regions.reduce(
    (sum, { tensor }, region) => combine(1, sum, volumes[region], tensor),
    matrixOf(model.physics.order, () => 0),
  );
  return { level, forces, uniformEnergy };
}

/** Copies the `width` values of each node between two numberings of the elements' nodes. */
function copyNodes(
  source: Float64Array,
  from: Int32Array,
  target: Float64Array,
  to: Int32Array,
  width: number,
): void {
  const isCopied = new Uint8Array(target.length / width);
  for (let place = 0; place < to.length; place++) {
    if (!isCopied[to[place]]) {
      isCopied[to[place]] = 1;
      for (let at = 0; at < width; at++) {
        target[width * to[place] + at] = source[width * from[place] + at];
      }
    }
  }
}
