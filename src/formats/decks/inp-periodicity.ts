// The equations u(image) − u(node) = mean strain × shift. The mean strain is the displacement of
// reference nodes, so their reactions are the mean stress times the volume.

import { INDEX_PAIRS } from '../../materials/mandel.js';
import type { Vec3 } from '../../math/vectors.js';
import type { TetraGrid } from '../../mesh/tetra/mesh.js';
import { groupsOf } from './groups.js';
import { inLines, real } from './syntax.js';

const TEMPERATURE = 11;
const TERMS_PER_LINE = 4;

/** A node's number in the deck, and one of its degrees of freedom. */
export type Freedom = readonly [node: number, direction: number];

type Term = readonly [Freedom, coefficient: number];

export interface Periodicity {
  /** The degrees of freedom of each mesh node. */
  directions: number[];
  referenceNodes: number[];
  /** Where each component of the mean strain, in Voigt form, or of the mean gradient is. */
  components: Freedom[];
  /** The jump of one degree of freedom over a shift, as a multiple of each component. */
  jump(direction: number, shift: number[]): number[];
}

export function strainPeriodicity(nodeCount: number): Periodicity {
  const referenceNodes = [nodeCount + 1, nodeCount + 2];
  return {
    directions: [1, 2, 3],
    referenceNodes,
    components: referenceNodes.flatMap((node) => [1, 2, 3].map((axis) => [node, axis] as const)),
    jump: (direction, shift) =>
      INDEX_PAIRS.map(([i, j]) => {
        const axis = direction - 1;
        return ((i === axis ? shift[j] : 0) + (j === axis ? shift[i] : 0)) / 2;
      }),
  };
}

export function gradientPeriodicity(nodeCount: number): Periodicity {
  const referenceNodes = [nodeCount + 1, nodeCount + 2, nodeCount + 3];
  return {
    directions: [TEMPERATURE],
    referenceNodes,
    components: referenceNodes.map((node) => [node, TEMPERATURE]),
    jump: (_, shift) => shift,
  };
}

/**
 * Ties the images of a node to the first of them among `nodes`. An equation's first term is the one
 * that is eliminated: an image is first in one equation, and nothing else ever is. `size` is the
 * box in the deck's unit of length.
 */
export function* equationLines(
  mesh: TetraGrid,
  size: Vec3,
  nodes: number[],
  { directions, components, jump }: Periodicity,
): Generator<string> {
  const { masters, coordinates } = mesh;
  for (const [kept, ...images] of groupsOf(nodes, (node) => masters[node]).values()) {
    for (const image of images) {
      const shift = size.map((side, axis) => {
        const offset = coordinates[3 * image + axis] - coordinates[3 * kept + axis];
        return side * Math.round(offset / mesh.size[axis]);
      });
      for (const direction of directions) {
        const jumps = jump(direction, shift).map((factor, k): Term => [components[k], -factor]);
        yield* termLines([[[image + 1, direction], 1], [[kept + 1, direction], -1], ...jumps]);
      }
    }
  }
}

function* termLines(terms: Term[]): Generator<string> {
  const fields = terms
    .filter(([, coefficient]) => coefficient !== 0)
    .map(([freedom, coefficient]) => `${freedom.join(', ')}, ${real(coefficient)}`);
  yield `${fields.length}`;
  yield* inLines(fields, TERMS_PER_LINE);
}
