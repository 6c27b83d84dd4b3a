import { JACOBIAN_TERMS, leastOf } from '../jacobian.js';
import { lengthOf, projectShift } from '../shapes/projection.js';
import { shellOf } from '../torus/adjacency.js';
import { surfacesAlong } from '../torus/surface-edits.js';
import { BOX_FACES, INTERFACE } from '../torus/torus.js';
import type { Edges } from './edges.js';
import { relaxEdge } from './untangle.js';

/** Of the edge's length. */
const LARGEST_BEND = 0.4;
/** Of the straight element's Jacobian. */
const LEAST_JACOBIAN = 0.05;
const COMFORTABLE_JACOBIAN = 0.25;
/** At first only the nodes that no surface holds are moved. */
const FREE_PASSES = 3;
const RELAXING_PASSES = 8;
const SHRINK = 0.7;
const SHRINKS_TO_STRAIGHT = 7;

const [FREE, ON_SURFACE, HELD_BACK] = [0, 1, 2];

const middle = new Float64Array(3);
const bend = new Float64Array(3);
const terms = new Float64Array(JACOBIAN_TERMS);

/**
 * Bends the interfaces' edges onto the true surfaces, as far as keeps every Jacobian positive.
 * Returns the share of those edges that stop short.
 */
export function curveEdges(edges: Edges): number {
  const states = new Uint8Array(edges.count).map((_, edge) => bendToSurface(edges, edge));
  const exactBends = edges.bends.slice();
  let tangled = tangledAround(edges, states.keys(), (edge) => states[edge] !== FREE);
  for (let pass = 0; pass < RELAXING_PASSES && tangled.length > 0; pass++) {
    const involved = edgesOf(edges, tangled);
    const movable = involved.filter((edge) => states[edge] === FREE || pass >= FREE_PASSES);
    for (const edge of movable) {
      relaxEdge(edges, edge, states[edge] === FREE ? COMFORTABLE_JACOBIAN : 2 * LEAST_JACOBIAN);
    }
    tangled = tangledAround(edges, involved, () => true);
  }
  // Straight elements are valid, so this ends.
  const shrinks = new Uint8Array(edges.count);
  while (tangled.length > 0) {
    const involved = edgesOf(edges, tangled);
    const bent = involved.filter((edge) => shrinks[edge] < SHRINKS_TO_STRAIGHT);
    for (const edge of bent) {
      const factor = ++shrinks[edge] < SHRINKS_TO_STRAIGHT ? SHRINK : 0;
      for (let at = 3 * edge; at < 3 * edge + 3; at++) {
        edges.bends[at] *= factor;
      }
    }
    tangled = tangledAround(edges, bent, () => true);
  }
  const hasMoved = (edge: number) =>
    [0, 1, 2].some((axis) => edges.bends[3 * edge + axis] !== exactBends[3 * edge + axis]);
  const heldBack = states.filter(
    (state, edge) => state === HELD_BACK || (state === ON_SURFACE && hasMoved(edge)),
  ).length;
  return heldBack && heldBack / states.filter((state) => state !== FREE).length;
}

function bendToSurface({ mesh, ends, bends }: Edges, edge: number): number {
  const a = ends[2 * edge];
  const b = ends[2 * edge + 1];
  const shared = mesh.constraints[a] & mesh.constraints[b];
  const shell = shared & INTERFACE ? shellOf(mesh, a, b) : undefined;
  const surfaces = shell ? surfacesAlong(mesh, shell) : 0;
  if (surfaces === 0) {
    return FREE;
  }
  for (let axis = 0; axis < 3; axis++) {
    middle[axis] = mesh.offset(a, axis) + mesh.span(a, b, axis) / 2;
  }
  const body = mesh.bodies[mesh.owners[a]];
  const isReached = projectShift(body, surfaces | (shared & BOX_FACES), middle, bend.fill(0));
  if (!isReached || lengthOf(bend) > LARGEST_BEND * mesh.distance(a, b)) {
    return HELD_BACK;
  }
  bends.set(bend, 3 * edge);
  return ON_SURFACE;
}

function edgesOf({ ofTet }: Edges, tets: number[]): number[] {
  return [...new Set(tets.flatMap((tet) => [...ofTet.subarray(6 * tet, 6 * tet + 6)]))];
}

function tangledAround(
  edges: Edges,
  around: Iterable<number>,
  counts: (edge: number) => boolean,
): number[] {
  const tets = new Set<number>();
  for (const edge of around) {
    for (const tet of counts(edge) ? edges.tetsAround(edge) : []) {
      tets.add(tet);
    }
  }
  return [...tets].filter((tet) => {
    edges.relativeJacobian(tet, terms);
    return !(leastOf(terms) >= LEAST_JACOBIAN);
  });
}
