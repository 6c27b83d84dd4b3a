// Makes the background mesh conform to the particles, one quadric at a time: near nodes snap onto
// it, the other edges that cross it are split there, and the elements inside change their region.
// Each step leaves a valid mesh.

import { clamp } from '#numerics/math/scalars';
import type { Vec3 } from '#numerics/math/vectors';
import {
  distanceAt,
  facetsAt,
  offsetOf,
  projectNode,
  splitConstrained,
  surfacesOf,
} from './interfaces.js';
import {
  BOX_FACES,
  INTERFACE,
  MATRIX,
  type MeshParticle,
  type ParticleBins,
  type ParticleLayer,
  particleOfRegion,
  SURFACES,
  type Surface,
} from './particles.js';
import {
  cornersAt,
  markChanged,
  mergeNodes,
  minQualityAt,
  NIL,
  neighboursOf,
  type PeriodicMesh,
  shellOf,
  tryMoveNode,
} from './periodic-mesh.js';
import { magnitude, projectShift } from './projection.js';

/** One surface being cut into the elements of one region. */
interface Cut {
  mesh: PeriodicMesh;
  band: NarrowBand;
  surface: Surface;
  region: number;
  /** For a cylinder's tube: the slab, already cut, outside which nothing happens. */
  slab?: Surface;
}

/** A place on the edge from a to b. */
interface EdgePoint {
  a: number;
  b: number;
  share: number;
}

/** The half-width of the narrow band around a particle, in local sizes. */
const BAND_WIDTH = 1.3;
/** A node snaps to a surface that crosses one of its edges within this share of the edge. */
const SNAP_SHARE = 0.3;
const SNAP_SHARE_IN_FACE = 0.1;
/** No split comes nearer to an end of its edge, as a share of the edge. */
const MIN_SHARE = 0.02;
/** The poorest element that may come of snapping a node, or of projecting a new one. */
const SNAP_QUALITY = 0.15;
const SPLIT_QUALITY = 0.1;
/** Deeper dips are split, in sag limits. An edge in a box face gets less: it cannot bend out. */
const DEEPEST_DIP = 4;
const DEEPEST_DIP_IN_FACE = 1.5;

const shift = new Float64Array(3);
/** The edge last loaded: its start, from that node's anchor, and the vector to its end. */
const start = new Float64Array(3);
const direction = new Float64Array(3);

export function cutParticles(mesh: PeriodicMesh, bins: ParticleBins): void {
  const band = new NarrowBand(mesh, bins);
  for (const particle of mesh.particles) {
    band.moveTo(particle);
    for (const layer of particle.layers) {
      cutLayer(mesh, band, layer);
    }
  }
}

function cutLayer(
  mesh: PeriodicMesh,
  band: NarrowBand,
  { parts, bores, region, outerRegion }: ParticleLayer,
): void {
  for (const [surface, slab] of parts) {
    if (slab !== undefined) {
      cutCaps({ mesh, band, surface: slab, region: outerRegion, slab: undefined });
    }
    cutByQuadric({ mesh, band, surface, region: outerRegion, slab }, region);
  }
  for (const surface of bores) {
    cutByQuadric({ mesh, band, surface, region, slab: undefined }, outerRegion);
  }
}

/** Cuts by a quadric, and gives what is inside it to another region. */
function cutByQuadric(cut: Cut, newRegion: number): void {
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

/** Moves nodes onto the surface, nearest first, where a cut would leave a very short edge. */
function snapNodes(cut: Cut, crossings: EdgePoint[]): void {
  const { mesh, band, surface } = cut;
  const distances = new Map<number, number>();
  for (const { a, b, share } of crossings) {
    const node = share < 0.5 ? a : b;
    const fromNode = Math.min(share, 1 - share);
    const limit = mesh.constraints[node] & BOX_FACES ? SNAP_SHARE_IN_FACE : SNAP_SHARE;
    const isCovering = mesh.constraints[node] & surface.coveredBy;
    if (fromNode < limit && !isCovering && (node === a || band.sharesImage(a, b))) {
      const distance = fromNode * mesh.distance(a, b);
      distances.set(node, Math.min(distance, distances.get(node) ?? Infinity));
    }
  }
  for (const [node, distance] of [...distances].sort((one, other) => one[1] - other[1])) {
    snap(cut, node, distance);
  }
}

function snap({ mesh, band, surface }: Cut, node: number, distanceAlongEdge: number): void {
  const constraints = mesh.constraints[node] | surface.bit;
  const { tolerance } = surface;
  const minQuality = Math.min(SNAP_QUALITY, minQualityAt(mesh, node) / 2);
  const hasMoved =
    projectShift(band.particle, constraints, offsetOf(mesh, node), shift.fill(0)) &&
    magnitude(shift) < 2 * distanceAlongEdge + tolerance &&
    tryMoveNode(mesh, node, shift, minQuality);
  if (hasMoved || Math.abs(levelOf(mesh, surface, node)) < tolerance) {
    mesh.constraints[node] = constraints;
    mesh.owners[node] = band.particle.index;
    markChanged(mesh, node);
  }
}

/** Splits the longest edges first, and constrains the new nodes to the surface `bit`, if not 0. */
function splitAll(cut: Cut, points: EdgePoint[], bit: number): void {
  const measured = points.map((point) => ({ point, length: cut.mesh.distance(point.a, point.b) }));
  for (const { point } of measured.sort((one, other) => other.length - one.length)) {
    split(cut, point, bit);
  }
}

function split(cut: Cut, { a, b, share }: EdgePoint, bit: number): void {
  const { mesh, band, surface } = cut;
  const isForeign = (tet: number) =>
    mesh.regions[tet] !== MATRIX && particleOfRegion(mesh.regions[tet]) !== band.particle.index;
  const shell = shellOf(mesh, a, b);
  if (shell === undefined || shell.tets.some(isForeign)) {
    return;
  }
  const node = splitConstrained(mesh, shell, clamp(share, MIN_SHARE, 1 - MIN_SHARE));
  if (surface.isFlat && mesh.owners[node] === NIL && !band.isNearestToAnchor(node)) {
    // The plane runs on into another image of the cylinder, where it must constrain nothing.
    mergeNodes(mesh, node, a);
    return;
  }
  const bits = bit | capAlong(cut, a, b);
  if (bits !== 0) {
    mesh.constraints[node] |= bits;
    mesh.owners[node] = band.particle.index;
  }
  const constraints = mesh.constraints[node];
  const isProjected =
    constraints & INTERFACE &&
    projectNode(mesh, node, constraints, shift.fill(0)) &&
    tryMoveNode(mesh, node, shift, Math.min(SPLIT_QUALITY, minQualityAt(mesh, node) / 2));
  if (!isProjected && bit === 0 && constraints & surface.coveredBy) {
    // An edge of the coating's surface dips into the core. A node left down there would dent both.
    mergeNodes(mesh, node, a);
    return;
  }
  band.add(node);
}

/** Where edges from the nodes inside the quadric leave it. Nodes of other particles are outside. */
function findExits(cut: Cut): EdgePoint[] {
  const { mesh, band, surface } = cut;
  const exits: EdgePoint[] = [];
  for (const a of band.nodes) {
    if (levelOf(mesh, surface, a) >= 0) {
      continue;
    }
    for (const b of endsFrom(cut, a)) {
      if (!band.sharesImage(a, b) || levelOf(mesh, surface, b) > 0) {
        exits.push(exitOf(cut, a, b));
      }
    }
  }
  return exits;
}

/** An edge that must be cut is cut at its far end, if it stays inside all the way. */
function exitOf(cut: Cut, a: number, b: number): EdgePoint {
  const share = crossingShare(cut, a, b, 1);
  return { a, b, share: Number.isNaN(share) ? 1 : Math.min(share, 1) };
}

/** The deepest point of each dip: an edge that passes through the quadric with no end inside it. */
function findDips(cut: Cut): EdgePoint[] {
  const { mesh, band, surface } = cut;
  const dips: EdgePoint[] = [];
  for (const a of band.nodes) {
    const level = levelOf(mesh, surface, a);
    if (level < 0 || level > 0.5 * mesh.sizes[a]) {
      continue;
    }
    for (const b of endsFrom(cut, a)) {
      const share = deepestShare(cut, a, b);
      const isMidway = share > 0.1 && share < 0.9;
      if (!isMidway || (band.sharesImage(a, b) && levelOf(mesh, surface, b) < 0)) {
        continue;
      }
      const isInFace = mesh.constraints[a] & mesh.constraints[b] & BOX_FACES;
      const allowed = (isInFace ? DEEPEST_DIP_IN_FACE : DEEPEST_DIP) * surface.sagLimit;
      if (distanceAt(mesh, surface, a, b, share) < -Math.min(allowed, 0.2 * surface.radius)) {
        dips.push({ a, b, share });
      }
    }
  }
  return dips;
}

/** The middle of the gap on each bridge: an edge that joins the insides of two periodic images. */
function findBridges(cut: Cut): EdgePoint[] {
  const { mesh, band, surface } = cut;
  return findExits(cut)
    .filter(({ a, b }) => a < b && band.has(b) && levelOf(mesh, surface, b) < 0)
    .map(({ a, b, share }) => ({ a, b, share: (share + 1 - exitOf(cut, b, a).share) / 2 }));
}

/** Where edges cross a cylinder's slab, near enough to its tube to matter. */
function findCapCrossings(cut: Cut): EdgePoint[] {
  const { mesh, band, surface } = cut;
  const crossings: EdgePoint[] = [];
  for (const a of band.nodes) {
    const level = levelOf(mesh, surface, a);
    if (level === 0 || Math.abs(level) > 2 * BAND_WIDTH * mesh.sizes[a]) {
      continue;
    }
    for (const b of endsFrom(cut, a)) {
      if (band.sharesImage(a, b)) {
        if (level < 0 && levelOf(mesh, surface, b) > 0) {
          crossings.push(exitOf(cut, a, b));
        }
        continue;
      }
      const share = crossingShare(cut, a, b, level < 0 ? 1 : -1);
      if (share >= 0 && (share <= 1 || restsOnCap(mesh, surface, a, b))) {
        crossings.push({ a, b, share: Math.min(share, 1) });
      }
    }
  }
  return crossings;
}

/** Gives a new region to those of the cut's elements whose nodes are all in or on one image. */
function relabelInside(cut: Cut, newRegion: number): void {
  const { mesh, band, surface, region } = cut;
  const enclosed = new Set(
    band.nodes.filter((node) => levelOf(mesh, surface, node) <= 0 && isInSlab(cut, node)),
  );
  for (const node of enclosed) {
    const isEnclosedToo = (other: number) => enclosed.has(other) && band.sharesImage(node, other);
    for (const corner of cornersAt(mesh, node)) {
      const isFirstCorner = (corner & 3) === 0;
      if (
        isFirstCorner &&
        mesh.regions[corner >> 2] === region &&
        isEnclosedToo(mesh.corners[corner + 1]) &&
        isEnclosedToo(mesh.corners[corner + 2]) &&
        isEnclosedToo(mesh.corners[corner + 3])
      ) {
        mesh.regions[corner >> 2] = newRegion;
      }
    }
  }
  for (const node of band.nodes) {
    updateOwner(cut, node);
  }
  for (const node of band.nodes) {
    if (mesh.constraints[node] & INTERFACE) {
      updateSurfaces(cut, node);
    }
  }
}

function updateOwner({ mesh, band }: Cut, node: number): void {
  let lowest = Infinity;
  let highest = MATRIX;
  for (let corner = mesh.firstCorner[node]; corner !== NIL; corner = mesh.nextCorner[corner]) {
    lowest = Math.min(lowest, mesh.regions[corner >> 2]);
    highest = Math.max(highest, mesh.regions[corner >> 2]);
  }
  const wasOwned = mesh.owners[node] !== NIL;
  mesh.owners[node] = highest === MATRIX ? NIL : band.particle.index;
  if (lowest === highest) {
    mesh.constraints[node] &= BOX_FACES;
  } else {
    mesh.constraints[node] |= INTERFACE;
    mesh.changed[node] = 1;
  }
  if (wasOwned) {
    band.anchorIfFree(node);
  }
}

/** Frees a node of the surfaces that it no longer bounds. One left with none takes a facet's. */
function updateSurfaces({ mesh }: Cut, node: number): void {
  const facets = facetsAt(mesh, node);
  const kept = mesh.constraints[node] & surfacesOf(facets) || facets[0].surface.bit;
  mesh.constraints[node] = (mesh.constraints[node] & ~SURFACES) | kept;
}

/** The far ends of the edges at a node that the cut applies to. */
function endsFrom(cut: Cut, a: number): number[] {
  const { mesh, band, slab, region } = cut;
  const ends = isInSlab(cut, a) ? neighboursOf(mesh, a, region) : [];
  if (slab === undefined) {
    return ends;
  }
  return ends.filter((b) =>
    band.sharesImage(a, b)
      ? isInSlab(cut, b)
      : distanceAt(mesh, slab, a, b, 1) < 0 && !restsOnCap(mesh, slab, a, b),
  );
}

/**
 * The level set at a node of the band: its signed distance to a surface, and exactly 0 only if it
 * is constrained to it. A node on a coating's outer surface counts as outside the core.
 */
function levelOf(mesh: PeriodicMesh, surface: Surface, node: number): number {
  if (mesh.constraints[node] & surface.bit) {
    return 0;
  }
  const distance = surface.distance(
    mesh.offset(node, 0),
    mesh.offset(node, 1),
    mesh.offset(node, 2),
  );
  if (mesh.constraints[node] & surface.coveredBy) {
    return surface.outwards * Math.max(surface.outwards * distance, surface.tolerance);
  }
  return distance || Number.MIN_VALUE;
}

function isInSlab({ mesh, slab }: Cut, node: number): boolean {
  return slab === undefined || levelOf(mesh, slab, node) <= 0;
}

/** The slab's bit if an edge lies in one of its planes, which are no interfaces yet; else 0. */
function capAlong({ mesh, band, slab }: Cut, a: number, b: number): number {
  if (slab === undefined || !band.sharesImage(a, b)) {
    return 0;
  }
  const joinsBothPlanes = distanceAt(mesh, slab, a, b, 0.5) < -slab.radius / 2;
  return joinsBothPlanes ? 0 : mesh.constraints[a] & mesh.constraints[b] & slab.bit;
}

/** Whether b is on another particle that lies flat against a cylinder's end, or just inside it. */
function restsOnCap(mesh: PeriodicMesh, slab: Surface, a: number, b: number): boolean {
  const distance = distanceAt(mesh, slab, a, b, 1);
  return mesh.owners[b] !== NIL && Math.abs(distance) < slab.tolerance;
}

/** Where the line from a to b is deepest in the quadric, as a share of the edge. */
function deepestShare({ mesh, surface }: Cut, a: number, b: number): number {
  loadEdge(mesh, a, b);
  return -surface.bilinearForm(start, direction) / surface.bilinearForm(direction, direction);
}

/** Where the line from a to b leaves the quadric (`sense` 1) or enters it (−1); NaN if nowhere. */
function crossingShare({ mesh, surface }: Cut, a: number, b: number, sense: 1 | -1): number {
  loadEdge(mesh, a, b);
  const quadratic = surface.bilinearForm(direction, direction);
  const linear = surface.bilinearForm(start, direction);
  const constant = surface.bilinearForm(start, start) - 1;
  return (sense * Math.sqrt(linear * linear - quadratic * constant) - linear) / quadratic;
}

function loadEdge(mesh: PeriodicMesh, a: number, b: number): void {
  for (let axis = 0; axis < 3; axis++) {
    start[axis] = mesh.offset(a, axis);
    direction[axis] = mesh.span(a, b, axis);
  }
}

/** The nodes in and near the particle being cut, each anchored to the nearest of its images. */
class NarrowBand {
  /** Nodes of other particles are left out. */
  nodes: number[] = [];
  /** For each particle that is yet to be cut, the nodes near it. */
  private readonly waiting: number[][];
  /** For each node, the last particle whose band it was in. */
  private readonly lastParticle: number[] = [];
  /** The nodes below this number have been given to the particles near them. */
  private assignedCount = 0;
  particle: MeshParticle;

  constructor(
    private readonly mesh: PeriodicMesh,
    private readonly bins: ParticleBins,
  ) {
    this.waiting = mesh.particles.map(() => []);
    this.particle = mesh.particles[0];
  }

  moveTo(particle: MeshParticle): void {
    this.assignNewNodes();
    this.particle = particle;
    this.nodes = [];
    for (const node of this.waiting[particle.index].splice(0)) {
      if (this.mesh.owners[node] === NIL && this.lastParticle[node] !== particle.index) {
        this.add(node);
      }
    }
  }

  add(node: number): void {
    this.lastParticle[node] = this.particle.index;
    this.nodes.push(node);
    this.anchorIfFree(node);
  }

  anchorIfFree(node: number): void {
    const centre = this.mesh.owners[node] === NIL && this.nearestCentre(node);
    if (centre) {
      this.mesh.anchors.set(centre, 3 * node);
    }
  }

  isNearestToAnchor(node: number): boolean {
    const isAnchor = (value: number, axis: number) =>
      Math.abs(value - this.mesh.anchors[3 * node + axis]) < 0.5;
    return this.nearestCentre(node)?.every(isAnchor) ?? false;
  }

  has(node: number): boolean {
    return this.lastParticle[node] === this.particle.index;
  }

  /** Whether a neighbour of `node` is in the band too, and anchored to the same image. */
  sharesImage(node: number, neighbour: number): boolean {
    const { mesh } = this;
    for (let axis = 0; axis < 3; axis++) {
      const jump =
        mesh.offset(neighbour, axis) - mesh.offset(node, axis) - mesh.span(node, neighbour, axis);
      if (Math.abs(jump) > 0.5 && this.particle.halfExtents[axis] !== Infinity) {
        return false;
      }
    }
    return this.has(neighbour);
  }

  private nearestCentre(node: number): Vec3 | undefined {
    const { positions } = this.mesh;
    const x = positions[3 * node];
    const y = positions[3 * node + 1];
    const z = positions[3 * node + 2];
    let nearest: Vec3 | undefined;
    let least = Infinity;
    for (const { particle, centre } of this.bins.near(x, y, z)) {
      const distance =
        particle === this.particle
          ? particle.hullDistance(x - centre[0], y - centre[1], z - centre[2])
          : Infinity;
      if (distance < least) {
        nearest = centre;
        least = distance;
      }
    }
    return nearest;
  }

  private assignNewNodes(): void {
    const { positions, sizes, nodeCount, owners } = this.mesh;
    for (let node = this.assignedCount; node < nodeCount; node++) {
      this.lastParticle[node] ??= NIL;
      if (owners[node] !== NIL || this.mesh.firstCorner[node] === NIL) {
        continue;
      }
      const x = positions[3 * node];
      const y = positions[3 * node + 1];
      const z = positions[3 * node + 2];
      for (const { particle, centre } of this.bins.near(x, y, z)) {
        const distance = particle.hullDistance(x - centre[0], y - centre[1], z - centre[2]);
        if (distance < BAND_WIDTH * sizes[node]) {
          this.waiting[particle.index].push(node);
        }
      }
    }
    this.assignedCount = nodeCount;
  }
}
