import type { Body } from '../shapes/body.js';
import type { BodyImage, ImageGrid } from '../shapes/images.js';
import { NONE, type Torus } from '../torus/torus.js';

/** Nodes within this many of their own sizes from a body may take part in cutting it. */
export const CUTTING_REACH = 1.3;

/** The nodes in and near the body being cut, each anchored to the nearest of its images. */
export class Neighbourhood {
  /** Nodes of other bodies are left out. */
  nodes: number[] = [];
  private readonly waiting: number[][];
  private readonly lastBody: number[] = [];
  private sorted = 0;
  body: Body;

  constructor(
    private readonly mesh: Torus,
    private readonly grid: ImageGrid,
  ) {
    this.waiting = mesh.bodies.map(() => []);
    this.body = mesh.bodies[0];
  }

  enter(body: Body): void {
    this.sortNewNodes();
    this.body = body;
    this.nodes = [];
    for (const node of this.waiting[body.index].splice(0)) {
      if (this.mesh.owners[node] === NONE && this.lastBody[node] !== body.index) {
        this.admit(node);
      }
    }
  }

  admit(node: number): void {
    this.lastBody[node] = this.body.index;
    this.nodes.push(node);
    this.anchorIfFree(node);
  }

  anchorIfFree(node: number): void {
    const { positions, anchors, owners } = this.mesh;
    if (owners[node] === NONE) {
      const at = 3 * node;
      const image = this.nearestImage(positions[at], positions[at + 1], positions[at + 2]);
      anchors.set(image?.centre ?? anchors.subarray(at, at + 3), at);
    }
  }

  isNearestToAnchor(node: number): boolean {
    const { positions, anchors } = this.mesh;
    const at = 3 * node;
    const image = this.nearestImage(positions[at], positions[at + 1], positions[at + 2]);
    return (
      image?.centre.every((value, axis) => Math.abs(value - anchors[at + axis]) < 0.5) ?? false
    );
  }

  has(node: number): boolean {
    return this.lastBody[node] === this.body.index;
  }

  /** Whether a neighbour of `node` is here too, and anchored to the same image. */
  sharesImage(node: number, neighbour: number): boolean {
    const { mesh } = this;
    for (let axis = 0; axis < 3; axis++) {
      const jump =
        mesh.offset(neighbour, axis) - mesh.offset(node, axis) - mesh.span(node, neighbour, axis);
      if (Math.abs(jump) > 0.5 && this.body.halfExtents[axis] !== Infinity) {
        return false;
      }
    }
    return this.has(neighbour);
  }

  private nearestImage(x: number, y: number, z: number): BodyImage | undefined {
    let nearest: BodyImage | undefined;
    let least = Infinity;
    for (const image of this.grid.near(x, y, z)) {
      const { body, centre } = image;
      const distance =
        body === this.body
          ? body.hullDistance(x - centre[0], y - centre[1], z - centre[2])
          : Infinity;
      if (distance < least) {
        nearest = image;
        least = distance;
      }
    }
    return nearest;
  }

  private sortNewNodes(): void {
    const { positions, sizes, nodeCount, owners } = this.mesh;
    for (let node = this.sorted; node < nodeCount; node++) {
      this.lastBody[node] ??= NONE;
      if (owners[node] !== NONE || this.mesh.firstCorner[node] === NONE) {
        continue;
      }
      const x = positions[3 * node];
      const y = positions[3 * node + 1];
      const z = positions[3 * node + 2];
      for (const { body, centre } of this.grid.near(x, y, z)) {
        const distance = body.hullDistance(x - centre[0], y - centre[1], z - centre[2]);
        if (distance < CUTTING_REACH * sizes[node]) {
          this.waiting[body.index].push(node);
        }
      }
    }
    this.sorted = nodeCount;
  }
}
