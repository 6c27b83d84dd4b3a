import type { Cell } from '../../geometry/cell.js';
import { measureQuality } from './checks/quality.js';
import { curveEdges } from './curving/curve.js';
import { Edges } from './curving/edges.js';
import { cutBodies } from './cutting/bodies.js';
import type { TetraMesh } from './mesh.js';
import { remesh } from './remeshing/rounds.js';
import { Body } from './shapes/body.js';
import { ImageGrid } from './shapes/images.js';
import { coarsenessOf, type MeshPlan } from './sizing/plan.js';
import { normalized } from './sizing/population.js';
import { SizeField } from './sizing/size-field.js';
import { refineToSizes } from './torus/bisection.js';
import { buildLattice } from './torus/lattice.js';
import { Torus } from './torus/torus.js';
import { unfold } from './unfold.js';

/** Bodies further than this many lattice spacings from a point do not matter there. */
const REACH = 2;

/** One try at a mesh: a lattice, refined, cut by every surface, improved, curved and unfolded. */
export function buildMesh(cell: Cell, plan: MeshPlan, order: 1 | 2): TetraMesh {
  const { size: sides, particles } = normalized(cell);
  const bodies = particles.map(
    (particle, index) => new Body(index, particle, coarsenessOf(plan, index)),
  );
  const images = new ImageGrid(sides, bodies, REACH * plan.spacing);
  const sizes = new SizeField(images, plan.spacing, plan.gapRefinement);
  const mesh = new Torus(sides, bodies);
  buildLattice(mesh, plan.bricks);
  mesh.changed.fill(0);
  refineToSizes(mesh, (node) => {
    const { positions } = mesh;
    return sizes.at(positions[3 * node], positions[3 * node + 1], positions[3 * node + 2]);
  });
  cutBodies(mesh, images);
  remesh(mesh);
  const edges = order === 2 ? new Edges(mesh) : undefined;
  const heldBackShare = edges ? curveEdges(edges) : 0;
  const grid = unfold(cell, mesh, edges);
  return { ...grid, quality: { ...measureQuality(grid), heldBackShare } };
}
