// Mesh improvement by local edits: which collapses, flips, splits and smoothing are tried where.

import {
  distanceAt,
  facetsAt,
  OVERSHOOT_LIMIT,
  offSurfaceDistance,
  overshootOf,
  projectNode,
  splitConstrained,
} from '../interfaces.js';
import { INTERFACE, isCoating, particleOfRegion } from '../particles.js';
import {
  markChanged,
  mergeNodes,
  minQualityAt,
  minQualityIn,
  NIL,
  neighboursOf,
  type PeriodicMesh,
  type Shell,
  shellOf,
  tryMoveNode,
} from '../periodic-mesh.js';
import { EDGE_CORNERS } from '../topology.js';
import { tryCollapse, tryMergeInto } from './collapse.js';
import { tryFlipFace, tryRemoveEdge } from './flips.js';
import { patternSearch, smoothNode } from './smoothing.js';

const ROUNDS = 8;
/** The rounds that change the density; the rest only improve shapes. */
const SIZING_ROUNDS = 5;
/** Shorter edges are collapsed, in local sizes. The first round takes only the shortest. */
const SHORT_EDGE = 0.7;
const VERY_SHORT_EDGE = 0.4;
const COLLAPSE_LIMITS = { quality: 0.46, misfit: 1, joinsFeatures: false };

/** Edges that sag by more than this many sag limits are split, if no flip helps. */
const SPLIT_SAG = 1.25;
/** The poorest element that a flip or a split may make to reduce a sag. */
const FLIP_QUALITY = 0.3;
const SPLIT_QUALITY = 0.03;

/** Elements below the first quality get flips, and those below the second every repair. */
const POOR_QUALITY = 0.55;
const SLIVER_QUALITY = 0.2;
/** To be rid of a sliver, facets may have this misfit. */
const SLIVER_MISFIT = 1.5;
/** A flip must beat what it replaces by this factor, or rounding could make it go in circles. */
const FLIP_MARGIN = 1.001;
/** Flips that failed are tried again once the element's quality has changed by this share. */
const RETRY_CHANGE = 0.04;

/** To be rid of a node that is off the interface, the mesh may become as poor as this. */
const OFF_INTERFACE_LIMITS = { quality: 0.04, misfit: 1.5, joinsFeatures: true };
/** The shares of the way back that a node past a crease tries in turn. */
const RETREAT_SHARES = [1, 0.5, 0.5, 0.25];

const shift = new Float64Array(3);
const wayBack = new Float64Array(3);

/** Improves a freshly cut mesh by local edits. Each round visits only what the last one changed. */
export function remesh(mesh: PeriodicMesh): void {
  for (let round = 0; round < ROUNDS; round++) {
    const visited = mesh.changed.slice(0, mesh.nodeCount);
    mesh.changed.fill(0);
    const isDue = (node: number) => visited[node] === 1 || mesh.changed[node] === 1;
    if (round < SIZING_ROUNDS) {
      collapseShortEdges(mesh, dueNodes(mesh, isDue), round === 0 ? VERY_SHORT_EDGE : SHORT_EDGE);
    }
    if (round > 0 && round < SIZING_ROUNDS) {
      reduceSag(mesh, dueNodes(mesh, isDue));
    }
    forPoorElements(mesh, POOR_QUALITY, isDue, improveByFlips);
    for (const node of dueNodes(mesh, isDue)) {
      smoothNode(mesh, node, 1);
    }
    if (round > 1) {
      for (const node of dueNodes(mesh, isDue)) {
        if (mesh.constraints[node] & INTERFACE) {
          repairInterfaceNode(mesh, node);
        }
      }
      forPoorElements(mesh, SLIVER_QUALITY, isDue, repairSliver);
    }
    if (round === 0) {
      // The first round leaves out most edits, so all its nodes are due again.
      visited.forEach((flag, node) => {
        mesh.changed[node] |= flag;
      });
    }
  }
}

function dueNodes(mesh: PeriodicMesh, isDue: (node: number) => boolean): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < mesh.nodeCount; node++) {
    if (isDue(node) && mesh.firstCorner[node] !== NIL) {
      nodes.push(node);
    }
  }
  return nodes;
}

function collapseShortEdges(mesh: PeriodicMesh, nodes: number[], limit: number): void {
  const edges: { a: number; b: number; length: number }[] = [];
  for (const a of nodes) {
    for (const b of neighboursOf(mesh, a)) {
      const length = a < b ? (2 * mesh.distance(a, b)) / (mesh.sizes[a] + mesh.sizes[b]) : Infinity;
      if (length < limit) {
        edges.push({ a, b, length });
      }
    }
  }
  for (const { a, b } of edges.sort((one, other) => one.length - other.length)) {
    if (mesh.firstCorner[a] !== NIL && mesh.firstCorner[b] !== NIL) {
      tryCollapse(mesh, a, b, COLLAPSE_LIMITS);
    }
  }
}

/** Flips or splits the interface edges at these nodes that sag beyond the limit. */
function reduceSag(mesh: PeriodicMesh, nodes: number[]): void {
  const edges: { a: number; b: number; sag: number }[] = [];
  for (const node of nodes) {
    for (const { a, b, surface } of facetsAt(mesh, node)) {
      const sag = Math.abs(distanceAt(mesh, surface, a, b, 0.5)) / surface.sagLimit;
      if (sag > 1) {
        edges.push({ a, b, sag });
      }
    }
  }
  for (const { a, b, sag } of edges.sort((one, other) => other.sag - one.sag)) {
    const shell = shellOf(mesh, a, b);
    if (shell === undefined) {
      continue;
    }
    const minQuality = Math.min(FLIP_QUALITY, minQualityIn(mesh, shell));
    const allowedMisfit = (before: number) => 0.9 * Math.min(before, sag);
    if (!tryRemoveEdge(mesh, shell, minQuality, allowedMisfit) && sag > SPLIT_SAG) {
      trySplit(mesh, shell, Math.min(SPLIT_QUALITY, minQuality));
    }
  }
}

/** Splits an edge at its middle, moved onto its surfaces. Returns the node, unless that fails. */
function trySplit(mesh: PeriodicMesh, shell: Shell, minQuality: number): number | undefined {
  const node = splitConstrained(mesh, shell, 0.5);
  const constraints = mesh.constraints[node];
  if ((constraints & INTERFACE) === 0) {
    return node;
  }
  const isOnInterface = () => overshootOf(mesh, node) <= OVERSHOOT_LIMIT;
  if (
    projectNode(mesh, node, constraints, shift.fill(0)) &&
    tryMoveNode(mesh, node, shift, minQuality, isOnInterface)
  ) {
    return node;
  }
  mergeNodes(mesh, node, shell.a);
  return undefined;
}

function forPoorElements(
  mesh: PeriodicMesh,
  quality: number,
  isDue: (node: number) => boolean,
  improve: (mesh: PeriodicMesh, tet: number, wanted: number) => void,
): void {
  const count = mesh.slotCount;
  for (let tet = 0; tet < count; tet++) {
    if (mesh.regions[tet] === NIL || mesh.qualities[tet] >= quality) {
      continue;
    }
    const { corners } = mesh;
    const at = 4 * tet;
    if (
      isDue(corners[at]) ||
      isDue(corners[at + 1]) ||
      isDue(corners[at + 2]) ||
      isDue(corners[at + 3])
    ) {
      const wanted = quality * attainableQuality(mesh, tet);
      if (mesh.qualities[tet] < wanted) {
        improve(mesh, tet, wanted);
      }
    }
  }
}

/** The elements of a thin coating are flat whatever is done, so less is asked of them. */
function attainableQuality(mesh: PeriodicMesh, tet: number): number {
  const region = mesh.regions[tet];
  if (!isCoating(region)) {
    return 1;
  }
  const { coatingThickness } = mesh.particles[particleOfRegion(region)];
  return Math.min(1, (2.5 * coatingThickness) / mesh.sizes[mesh.corners[4 * tet]]);
}

/** Tries flips on a poor element, unless they failed before and it has hardly changed since. */
function improveByFlips(mesh: PeriodicMesh, tet: number): void {
  const quality = mesh.qualities[tet];
  const hasChanged = Math.abs(quality - mesh.unflippableAt[tet]) > RETRY_CHANGE * quality;
  if (hasChanged && !removeByFlip(mesh, tet, 1)) {
    mesh.unflippableAt[tet] = quality;
  }
}

/** Removes an element by a flip that raises the least quality. */
function removeByFlip(mesh: PeriodicMesh, tet: number, allowedMisfit: number): boolean {
  const limit = (before: number) => Math.max(allowedMisfit, before);
  for (const ends of EDGE_CORNERS) {
    const shell = shellOf(mesh, mesh.corners[4 * tet + ends[0]], mesh.corners[4 * tet + ends[1]]);
    if (shell && tryRemoveEdge(mesh, shell, FLIP_MARGIN * minQualityIn(mesh, shell), limit)) {
      return true;
    }
  }
  for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
    if (tryFlipFace(mesh, corner)) {
      return true;
    }
  }
  return false;
}

/** Tries everything on a very poor element: flips, collapses, smoothing, then splits. */
function repairSliver(mesh: PeriodicMesh, tet: number, goodEnough: number): void {
  const edges = EDGE_CORNERS.map((ends) => ends.map((end) => mesh.corners[4 * tet + end]));
  const limits = { quality: 1, misfit: SLIVER_MISFIT, joinsFeatures: true };
  if (
    removeByFlip(mesh, tet, SLIVER_MISFIT) ||
    edges.some(([a, b]) => tryCollapse(mesh, a, b, limits))
  ) {
    return;
  }
  for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
    smoothNode(mesh, mesh.corners[corner], SLIVER_MISFIT);
  }
  for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
    if (mesh.qualities[tet] < goodEnough / 2) {
      patternSearch(mesh, mesh.corners[corner], SLIVER_MISFIT);
    }
  }
  if (mesh.qualities[tet] < goodEnough) {
    edges.some(([a, b]) => trySplitAndSmooth(mesh, a, b));
  }
}

function trySplitAndSmooth(mesh: PeriodicMesh, a: number, b: number): boolean {
  const shell = shellOf(mesh, a, b);
  if (shell === undefined) {
    return false;
  }
  const before = minQualityIn(mesh, shell);
  const node = trySplit(mesh, shell, before / 10);
  if (node === undefined) {
    return false;
  }
  smoothNode(mesh, node, SLIVER_MISFIT);
  smoothNode(mesh, node, SLIVER_MISFIT);
  if (minQualityAt(mesh, node) > 1.1 * before) {
    return true;
  }
  mergeNodes(mesh, node, a);
  return false;
}

/**
 * Repairs a node that is off the true interface: short of its surfaces, or past a crease. If it
 * cannot slide back, it is merged with any neighbour that will do.
 */
function repairInterfaceNode(mesh: PeriodicMesh, node: number): void {
  const hasOvershot = overshootOf(mesh, node) > OVERSHOOT_LIMIT && !retreat(mesh, node);
  if (hasOvershot || offSurfaceDistance(mesh, node, node) > 1) {
    const byDistance = (one: number, other: number) =>
      mesh.distance(node, one) - mesh.distance(node, other);
    neighboursOf(mesh, node)
      .sort(byDistance)
      .some((kept) => tryMergeInto(mesh, node, kept, OFF_INTERFACE_LIMITS));
  }
}

/** Slides a node back towards the crease that it has passed. Returns whether it is near enough. */
function retreat(mesh: PeriodicMesh, node: number): boolean {
  const constraints = mesh.constraints[node];
  markChanged(mesh, node);
  for (const share of RETREAT_SHARES) {
    const before = overshootOf(mesh, node, wayBack);
    for (let axis = 0; axis < 3; axis++) {
      const isInFace = constraints & (1 << axis);
      shift[axis] = isInFace ? 0 : share * wayBack[axis];
    }
    if (projectNode(mesh, node, constraints, shift)) {
      const minQuality = Math.min(OFF_INTERFACE_LIMITS.quality, minQualityAt(mesh, node));
      tryMoveNode(mesh, node, shift, minQuality, () => overshootOf(mesh, node) < before);
    }
    if (overshootOf(mesh, node) <= OVERSHOOT_LIMIT) {
      return true;
    }
  }
  return false;
}
