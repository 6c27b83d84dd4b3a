// The 10-node isoparametric tetrahedron.

import type { Vec3 } from '#numerics/math/vectors';
import { EDGE_CORNERS, NODE_BETWEEN } from '#numerics/mesh/tetra/topology';

export const NODES = 10;
export const CORNERS = 4;

/** The place in an element of the node halfway between two corners. */
export function midsideNode(first: number, second: number): number {
  return NODE_BETWEEN[CORNERS * first + second];
}

export const NO_BORDER = -1;

/** The 10-node elements of a periodic mesh, less those that carry nothing. */
export interface SolidMesh {
  size: Vec3;
  coordinates: Float64Array;
  /** The same node for all periodic images of a node. */
  masters: Int32Array;
  elements: Int32Array;
  /** Each element's index in the model's regions. */
  regionOf: Int32Array;
  /**
   * By element, then the corner opposite a face: the stiffer region or the void across that face,
   * or `NO_BORDER`. Voids are numbered on from the regions.
   */
  beyond: Int32Array;
}

export interface ElementRule {
  /** They add up to 1/6, the volume of the reference element, or to 1/2 on a face. */
  weights: number[];
  /** The shape functions, by point, then node. */
  values: Float64Array;
  /** By point, then node, then reference axis. */
  derivatives: Float64Array;
}

/** Four points, each `far` from three corners in barycentric terms and nearer to the fourth. */
function orbit(far: number, share: number) {
  return [0, 1, 2, 3].map((near) => ({
    barycentric: [0, 1, 2, 3].map((corner) => (corner === near ? 1 - 3 * far : far)),
    weight: share / 6,
  }));
}

function ruleOf(points: ReturnType<typeof orbit>): ElementRule {
  return {
    weights: points.map(({ weight }) => weight),
    values: Float64Array.from(points.flatMap(({ barycentric }) => valuesAt(barycentric))),
    derivatives: Float64Array.from(points.flatMap(({ barycentric }) => derivativesAt(barycentric))),
  };
}

function valuesAt(barycentric: number[]): number[] {
  return [
    ...barycentric.map((share) => share * (2 * share - 1)),
    ...EDGE_CORNERS.map(([a, b]) => 4 * barycentric[a] * barycentric[b]),
  ];
}

function derivativesAt(barycentric: number[]): number[] {
  const slope = (corner: number, axis: number) => (corner === 0 ? -1 : Number(corner === axis + 1));
  const axes = [0, 1, 2];
  const ofCorners = barycentric.flatMap((share, corner) =>
    axes.map((axis) => (4 * share - 1) * slope(corner, axis)),
  );
  const ofEdges = EDGE_CORNERS.flatMap(([a, b]) =>
    axes.map((axis) => 4 * (barycentric[a] * slope(b, axis) + barycentric[b] * slope(a, axis))),
  );
  return [...ofCorners, ...ofEdges];
}

export const FOUR_POINT_FAR = (5 - Math.sqrt(5)) / 20;

/** Of degree 2. Point k is the one nearest to corner k. */
export const FOUR_POINTS = ruleOf(orbit(FOUR_POINT_FAR, 1 / 4));

/**
 * Of degree 3 (Witherden and Vincent 2015). That gives a curved element's volume and mean strain
 * exactly, so it passes the patch test, which it does not with four points.
 */
export const EIGHT_POINTS = ruleOf([
  ...orbit(0.3281633025163817, 0.1362178425370874),
  ...orbit(0.1080472498984286, 0.1137821574629126),
]);

/** Three points of the face opposite a corner. */
function faceOrbit(opposite: number, far: number, share: number) {
  return [0, 1, 2].map((near) => ({
    barycentric: [far, far, far].with(near, 1 - 2 * far).toSpliced(opposite, 0, 0),
    weight: share / 2,
  }));
}

/** Of degree 4 (Dunavant 1985), on the face opposite each corner. */
export const FACE_RULES = [0, 1, 2, 3].map((opposite) =>
  ruleOf([
    ...faceOrbit(opposite, 0.445948490915965, 0.223381589678011),
    ...faceOrbit(opposite, 0.091576213509771, 0.109951743655322),
  ]),
);

const ROUNDING = 1e-14;

/** Four points integrate a straight element exactly. */
export function isStraight({ size, coordinates, elements }: SolidMesh, element: number): boolean {
  const first = NODES * element;
  for (let edge = 0; edge < EDGE_CORNERS.length; edge++) {
    const from = 3 * elements[first + EDGE_CORNERS[edge][0]];
    const to = 3 * elements[first + EDGE_CORNERS[edge][1]];
    const middle = 3 * elements[first + CORNERS + edge];
    for (let axis = 0; axis < 3; axis++) {
      const mean = (coordinates[from + axis] + coordinates[to + axis]) / 2;
      if (Math.abs(coordinates[middle + axis] - mean) > ROUNDING * size[axis]) {
        return false;
      }
    }
  }
  return true;
}

/** The shape functions' gradients in one element at a time. */
export class ShapeGradients {
  readonly pointCount: number;
  volume = 0;
  /** The volume that each point stands for. */
  readonly volumes: Float64Array;
  /** By point, then node, then axis. */
  readonly gradients: Float64Array;
  private readonly positions = new Float64Array(3 * NODES);
  private readonly jacobian = new Float64Array(9);
  private readonly cofactors = new Float64Array(9);

  constructor(
    private readonly mesh: SolidMesh,
    private readonly rule: ElementRule,
  ) {
    this.pointCount = rule.weights.length;
    this.volumes = new Float64Array(this.pointCount);
    this.gradients = new Float64Array(rule.derivatives.length);
  }

  moveTo(element: number): void {
    const { coordinates, elements } = this.mesh;
    const origin = 3 * elements[NODES * element];
    for (let node = 0; node < NODES; node++) {
      const start = 3 * elements[NODES * element + node];
      for (let axis = 0; axis < 3; axis++) {
        this.positions[3 * node + axis] = coordinates[start + axis] - coordinates[origin + axis];
      }
    }
    this.volume = 0;
    for (let point = 0; point < this.pointCount; point++) {
      this.findJacobian(point);
      const determinant = cofactorsOf(this.jacobian, this.cofactors);
      if (!(determinant > 0)) {
        throw new Error('the mesh has an element that is inside out');
      }
      this.volumes[point] = determinant * this.rule.weights[point];
      this.volume += this.volumes[point];
      this.findGradients(point, 1 / determinant);
    }
  }

  private findJacobian(point: number): void {
    const { positions, jacobian } = this;
    const { derivatives } = this.rule;
    for (let axis = 0; axis < 3; axis++) {
      let alongFirst = 0;
      let alongSecond = 0;
      let alongThird = 0;
      for (let node = 1; node < NODES; node++) {
        const at = 3 * (NODES * point + node);
        const position = positions[3 * node + axis];
        alongFirst += position * derivatives[at];
        alongSecond += position * derivatives[at + 1];
        alongThird += position * derivatives[at + 2];
      }
      jacobian[3 * axis] = alongFirst;
      jacobian[3 * axis + 1] = alongSecond;
      jacobian[3 * axis + 2] = alongThird;
    }
  }

  private findGradients(point: number, reciprocal: number): void {
    const { gradients, cofactors } = this;
    const { derivatives } = this.rule;
    for (let axis = 0; axis < 3; axis++) {
      const first = reciprocal * cofactors[3 * axis];
      const second = reciprocal * cofactors[3 * axis + 1];
      const third = reciprocal * cofactors[3 * axis + 2];
      for (let at = 3 * NODES * point; at < 3 * NODES * (point + 1); at += 3) {
        gradients[at + axis] =
          first * derivatives[at] + second * derivatives[at + 1] + third * derivatives[at + 2];
      }
    }
  }
}

/** Fills in the cofactors of a 3×3 matrix, and returns its determinant. */
function cofactorsOf(matrix: Float64Array, cofactors: Float64Array): number {
  for (let row = 0; row < 3; row++) {
    const a = 3 * ((row + 1) % 3);
    const b = 3 * ((row + 2) % 3);
    cofactors[3 * row] = matrix[a + 1] * matrix[b + 2] - matrix[a + 2] * matrix[b + 1];
    cofactors[3 * row + 1] = matrix[a + 2] * matrix[b] - matrix[a] * matrix[b + 2];
    cofactors[3 * row + 2] = matrix[a] * matrix[b + 1] - matrix[a + 1] * matrix[b];
  }
  return matrix[0] * cofactors[0] + matrix[1] * cofactors[1] + matrix[2] * cofactors[2];
}
