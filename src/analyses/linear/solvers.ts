import type { Point } from '../../campaign/campaign.js';
import type { Cell } from '../../geometry/cell.js';
import { femSolver } from './fem.js';
import { sectionSolver } from './section.js';
import type { LinearSettings, LinearSolver } from './solver.js';
import { voxelSolver } from './voxel.js';

const SOLVERS: Record<LinearSettings['solver'], LinearSolver> = {
  voxel: voxelSolver,
  fem: femSolver,
  rpim: sectionSolver('rpim'),
  fvdam: sectionSolver('fvdam'),
};

const SECTION_FEM = sectionSolver('fem');

export const LINEAR_SOLVERS = [...Object.values(SOLVERS), SECTION_FEM];

/** Finite elements on a cell of fibres alone need only its section. */
export function solverOf({ analysis, recipe }: Point<LinearSettings>, cell?: Cell): LinearSolver {
  const forms = recipe?.families ?? cell?.particles ?? [];
  const isFibres = forms.length > 0 && forms.every(({ shape }) => shape === 'fibre');
  return analysis.solver === 'fem' && isFibres ? SECTION_FEM : SOLVERS[analysis.solver];
}
