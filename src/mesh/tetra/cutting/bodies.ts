import { type Layer, particleOfRegion } from '../shapes/body.js';
import type { ImageGrid } from '../shapes/images.js';
import { shellOf, worstAt } from '../torus/adjacency.js';
import { mergeNodes, tryShift } from '../torus/edits.js';
import { projectNode, splitBound } from '../torus/surface-edits.js';
import { INTERFACE, MATRIX, NONE, type Torus } from '../torus/torus.js';
import { findBridges, findCapCrossings, findDips, findExits } from './crossings.js';
import { type Cut, capAlong, type EdgePoint } from './cut.js';
import { Neighbourhood } from './neighbourhood.js';
import { relabelInside } from './regions.js';
import { snapNodes } from './snapping.js';

/** No split comes nearer to an end of its edge, as a share of the edge. */
const LEAST_SHARE = 0.02;
const LEAST_QUALITY = 0.1;

const shift = new Float64Array(3);

/** Makes the mesh conform to every body, one quadric at a time. Each step leaves it valid. */
export function cutBodies(mesh: Torus, grid: ImageGrid): void {
  const near = new Neighbourhood(mesh, grid);
  for (const body of mesh.bodies) {
    near.enter(body);
    for (const layer of body.layers) {
      cutLayer(mesh, near, layer);
    }
  }
}

function cutLayer(
  mesh: Torus,
  near: Neighbourhood,
  { parts, bores, region, outerRegion }: Layer,
): void {
  for (const [surface, slab] of parts) {
    if (slab !== undefined) {
      cutCaps({ mesh, near, surface: slab, region: outerRegion, slab: undefined });
    }
    carve({ mesh, near, surface, region: outerRegion, slab }, region);
  }
  for (const surface of bores) {
    carve({ mesh, near, surface, region, slab: undefined }, outerRegion);
  }
}

/** Cuts by a quadric, and gives what is inside it to another region. */
function carve(cut: Cut, newRegion: number): void {
  splitAll(cut, findDips(cut), 0);
  snapNodes(cut, findExits(cut));
  splitAll(cut, findDips(cut), 0);
  splitAll(cut, findBridges(cut), 0);
  splitAll(cut, findExits(cut), cut.surface.bit);
  relabelInside(cut, newRegion);
}

/** Lays the planes of a cylinder's ends into the mesh first, so that its rims come out sharp. */
function cutCaps(cut: Cut): void {
  snapNodes(cut, findCapCrossings(cut));
  splitAll(cut, findCapCrossings(cut), cut.surface.bit);
  // An edge between two images of the cylinder may cross an end of each.
  splitAll(cut, findCapCrossings(cut), cut.surface.bit);
}

/** Splits the longest edges first, and binds the new nodes to the surface `bit`, if not 0. */
function splitAll(cut: Cut, points: EdgePoint[], bit: number): void {
  const measured = points.map((point) => ({ point, length: cut.mesh.distance(point.a, point.b) }));
  for (const { point } of measured.sort((one, other) => other.length - one.length)) {
    split(cut, point, bit);
  }
}

function split(cut: Cut, { a, b, share }: EdgePoint, bit: number): void {
  const { mesh, near, surface } = cut;
  const isForeign = (tet: number) =>
    mesh.regions[tet] !== MATRIX && particleOfRegion(mesh.regions[tet]) !== near.body.index;
  const shell = shellOf(mesh, a, b);
  if (shell === undefined || shell.tets.some(isForeign)) {
    return;
  }
  const node = splitBound(mesh, shell, Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, share)));
  if (surface.isFlat && mesh.owners[node] === NONE && !near.isNearestToAnchor(node)) {
    // The plane runs on into another image of the cylinder, where it must bind nothing.
    mergeNodes(mesh, node, a);
    return;
  }
  const bits = bit | capAlong(cut, a, b);
  if (bits !== 0) {
    mesh.constraints[node] |= bits;
    mesh.owners[node] = near.body.index;
  }
  const constraints = mesh.constraints[node];
  const hasSettled =
    constraints & INTERFACE &&
    projectNode(mesh, node, constraints, shift.fill(0)) &&
    tryShift(mesh, node, shift, Math.min(LEAST_QUALITY, worstAt(mesh, node) / 2));
  if (!hasSettled && bit === 0 && constraints & surface.coveredBy) {
    // An edge of the outline dips into the core. A node left down there would dent both.
    mergeNodes(mesh, node, a);
    return;
  }
  near.admit(node);
}
