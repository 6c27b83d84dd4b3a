import { isCoating, particleOfRegion } from '../shapes/body.js';
import { neighboursOf } from '../torus/adjacency.js';
import { INTERFACE, NONE, type Torus } from '../torus/torus.js';
import { tryCollapse } from './collapse.js';
import { improveByFlips, repairSliver } from './poor-elements.js';
import { reduceSag } from './sag.js';
import { smoothNode } from './smoothing.js';
import { mendIfStray } from './strays.js';

const ROUNDS = 8;
/** The rounds that change the density; the rest only improve shapes. */
const SIZING_ROUNDS = 5;
/** Shorter edges are collapsed, in local sizes. The first round takes only the shortest. */
const SHORT_EDGE = 0.7;
const VERY_SHORT_EDGE = 0.4;
const COLLAPSE_LIMITS = { quality: 0.46, misfit: 1, joinsFeatures: false };
const POOR_QUALITY = 0.55;
const SLIVER_QUALITY = 0.2;

/** Improves a freshly cut mesh by local edits. Each round visits only what the last one changed. */
export function remesh(mesh: Torus): void {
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
    forPoorElements(mesh, POOR_QUALITY, isDue, (tet) => improveByFlips(mesh, tet));
    for (const node of dueNodes(mesh, isDue)) {
      smoothNode(mesh, node, 1);
    }
    if (round > 1) {
      for (const node of dueNodes(mesh, isDue)) {
        if (mesh.constraints[node] & INTERFACE) {
          mendIfStray(mesh, node);
        }
      }
      forPoorElements(mesh, SLIVER_QUALITY, isDue, (tet, wanted) =>
        repairSliver(mesh, tet, wanted),
      );
    }
    if (round === 0) {
      visited.forEach((flag, node) => {
        mesh.changed[node] |= flag;
      });
    }
  }
}

function dueNodes(mesh: Torus, isDue: (node: number) => boolean): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < mesh.nodeCount; node++) {
    if (isDue(node) && mesh.firstCorner[node] !== NONE) {
      nodes.push(node);
    }
  }
  return nodes;
}

function collapseShortEdges(mesh: Torus, nodes: number[], limit: number): void {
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
    if (mesh.firstCorner[a] !== NONE && mesh.firstCorner[b] !== NONE) {
      tryCollapse(mesh, a, b, COLLAPSE_LIMITS);
    }
  }
}

function forPoorElements(
  mesh: Torus,
  quality: number,
  isDue: (node: number) => boolean,
  improve: (tet: number, wanted: number) => void,
): void {
  const count = mesh.slotCount;
  for (let tet = 0; tet < count; tet++) {
    if (mesh.regions[tet] === NONE || mesh.qualities[tet] >= quality) {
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
      const wanted = quality * attainable(mesh, tet);
      if (mesh.qualities[tet] < wanted) {
        improve(tet, wanted);
      }
    }
  }
}

/** The elements of a thin coating are flat whatever is done, so less is asked of them. */
function attainable(mesh: Torus, tet: number): number {
  const region = mesh.regions[tet];
  if (!isCoating(region)) {
    return 1;
  }
  const { coatingThickness } = mesh.bodies[particleOfRegion(region)];
  return Math.min(1, (2.5 * coatingThickness) / mesh.sizes[mesh.corners[4 * tet]]);
}
