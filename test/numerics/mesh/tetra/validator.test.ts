// Each test breaks a valid mesh in one way, and the validator must name that way.

import { describe, expect, it } from 'vitest';
import { meshTetrahedra } from '#numerics/mesh/tetra/mesher';
import { findMeshFault } from '#numerics/mesh/tetra/validate';
import {
  CORNER,
  cube,
  elementVolumes,
  MIDDLE,
  nodesBetween,
  nodesOf,
  particle,
  positionOf,
} from './support.js';

const CELL = cube(particle(CORNER, 0.4), particle(MIDDLE, 0.4));
const COATED = cube(particle(MIDDLE, 0.38, { coatingRatio: 0.1 }));
const STRAIGHT = meshTetrahedra(CELL, { order: 1 });
const CURVED = meshTetrahedra(CELL);

/** `damage` changes a copy in place, and may return arrays to replace. */
function faultAfter(original, damage, cell = CELL) {
  const mesh = structuredClone(original);
  return findMeshFault({ ...mesh, ...damage(mesh) }, cell)?.reason;
}

const isInside = (mesh, node) => positionOf(mesh, node).every((value) => value > 0 && value < 1);

function findElement(mesh, accepts) {
  const element = mesh.phases.findIndex((phase, index) => accepts(nodesOf(mesh, index), phase));
  expect(element).toBeGreaterThanOrEqual(0);
  return element;
}

/** An element that touches no face of the box. */
function innerElement(mesh) {
  return findElement(mesh, (nodes) => nodes.every((node) => isInside(mesh, node)));
}

function withElements(mesh, indices) {
  return {
    elements: Int32Array.from(indices.flatMap((element) => nodesOf(mesh, element))),
    phases: Int32Array.from(indices, (element) => mesh.phases[element]),
    particles: Int32Array.from(indices, (element) => mesh.particles[element]),
  };
}

/** Gives one place of one element a node of its own, at the same position. */
function detach(mesh, element, place) {
  const at = (mesh.order === 1 ? 4 : 10) * element + place;
  const position = positionOf(mesh, mesh.elements[at]);
  mesh.elements[at] = mesh.masters.length;
  return {
    coordinates: Float64Array.from([...mesh.coordinates, ...position]),
    masters: Int32Array.from([...mesh.masters, mesh.masters.length]),
  };
}

function relabel(mesh, element, phase, index) {
  mesh.phases[element] = phase;
  mesh.particles[element] = index;
}

describe.each([
  ['straight', STRAIGHT],
  ['curved', CURVED],
])('a %s mesh', (_, valid) => {
  const all = [...valid.phases.keys()];
  const image = valid.masters.findIndex((master, node) => master !== node);

  it('passes unharmed', () => {
    expect(faultAfter(valid, () => {})).toBeUndefined();
  });

  it.each([
    ['arrays that disagree', /lengths/, (mesh) => ({ phases: mesh.phases.slice(1) })],
    ['a node that is missing', /does not exist/, (mesh) => void mesh.elements.set([1e6])],
    [
      'a node that is not used',
      /belongs to no element/,
      (mesh) => ({ ...detach(mesh, 0, 0), elements: valid.elements }),
    ],
    ['a node outside', /outside the box/, (mesh) => void mesh.coordinates.set([-1e-12])],
    ['a node at NaN', /outside the box/, (mesh) => void mesh.coordinates.set([Number.NaN])],
    [
      'an image with no master',
      /no periodic image/,
      (mesh) => void mesh.masters.set([image], image),
    ],
    [
      'an image that is out of place',
      /no periodic image/,
      (mesh) =>
        void mesh.coordinates.set([Math.abs(mesh.coordinates[3 * image] - 1e-9)], 3 * image),
    ],
    [
      'an inverted element',
      /Jacobian of element 0/,
      (mesh) => void mesh.elements.subarray(0, 2).reverse(),
    ],
    ['a hole', /does not meet/, (mesh) => withElements(mesh, all.toSpliced(innerElement(mesh), 1))],
    ['an element twice', /does not meet/, (mesh) => withElements(mesh, [...all, 0])],
    ['a crack', /does not meet/, (mesh) => detach(mesh, innerElement(mesh), 0)],
    ['a phase that the cell has not', /has phase 2/, (mesh) => relabel(mesh, 0, 2, 0)],
    ['a particle that the cell has not', /has phase 1/, (mesh) => relabel(mesh, 0, 1, 2)],
    [
      'particles that share a node',
      /share node/,
      (mesh) => relabel(mesh, mesh.particles.indexOf(0), 1, 1),
    ],
    [
      'a cavity in a particle',
      /particle 1 has Euler number 4, not 2/,
      (mesh) => {
        const surface = new Set(nodesBetween(mesh, 0, 1));
        const isDeep = (node) => !surface.has(node);
        const volumes = elementVolumes(mesh);
        const deep = all.filter(
          (at) => mesh.particles[at] === 1 && nodesOf(mesh, at).every(isDeep),
        );
        relabel(mesh, deep.sort((a, b) => volumes[a] - volumes[b])[0], 0, -1);
      },
    ],
  ])('fails with %s', (_name, message, damage) => {
    expect(faultAfter(valid, damage)).toMatch(message);
  });

  it.each([
    ['a larger box', /fill 0.5/, { ...CELL, size: [2, 1, 1] }],
    [
      'a smaller particle',
      /particle 1 .* of its volume/,
      cube(CELL.particles[0], particle(MIDDLE, 0.3)),
    ],
    [
      'one particle more',
      /particle 2 is meshed with 0.00/,
      cube(...CELL.particles, particle([0.5, 0, 0], 0.05)),
    ],
    [
      'a particle elsewhere',
      /far from the surface of particle 1/,
      cube(CELL.particles[0], particle([0.56, 0.5, 0.5], 0.4)),
    ],
  ])('fails for a cell with %s', (_name, message, cell) => {
    expect(findMeshFault(valid, cell)?.reason).toMatch(message);
  });
});

it('lists every particle that is wrong', () => {
  const moved = CELL.particles.map(({ center }) => particle(center.with(0, center[0] + 0.06), 0.4));
  expect(findMeshFault(CURVED, cube(...moved)).particles).toEqual([0, 1]);
  expect(findMeshFault(CURVED, cube(CELL.particles[0], moved[1])).particles).toEqual([1]);
});

describe('mid-edge nodes', () => {
  it('must be shared', () => {
    expect(faultAfter(CURVED, (mesh) => detach(mesh, innerElement(mesh), 4))).toMatch(/not meet/);
  });

  it('must not fold an element whose corners are sound', () => {
    // Nearer to an end than a quarter of the edge, the Jacobian is negative at that end.
    const fold = (mesh) => {
      const [a, b, , , middle] = nodesOf(mesh, innerElement(mesh));
      const [from, to] = [a, b].map((node) => positionOf(mesh, node));
      const near = from.map((value, axis) => 0.85 * value + 0.15 * to[axis]);
      mesh.coordinates.set(near, 3 * middle);
    };
    expect(faultAfter(CURVED, fold)).toMatch(/Jacobian/);
  });
});

it('a core must not reach the matrix through its coating', () => {
  const valid = meshTetrahedra(COATED, { order: 1 });
  const pierce = (mesh) => {
    const core = new Set(nodesBetween(mesh, 1, 2));
    const standsOnCore = (nodes, phase) =>
      phase === 2 && nodes.filter((node) => core.has(node)).length === 1;
    relabel(mesh, findElement(mesh, standsOnCore), 0, -1);
  };
  expect(faultAfter(valid, pierce, COATED)).toMatch(/reaches through its coating/);
});
