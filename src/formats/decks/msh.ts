// Gmsh's MSH 4.1 in ASCII: a volume for each phase, and the box's faces in periodic pairs.

import { sumOf } from '#numerics/math/scalars';
import { nodesPerElement, type TetraGrid } from '#numerics/mesh/tetra/mesh';
import { FACE_NODES } from '#numerics/mesh/tetra/topology';
import { writeLines } from '../pending-file.js';
import { groupsOf, phaseName } from './groups.js';

const ELEMENT_TYPES = { 1: { triangle: 2, tetrahedron: 4 }, 2: { triangle: 9, tetrahedron: 11 } };
/** Gmsh has the last two mid-edge nodes the other way round. */
const GMSH_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8];
const AXES = [0, 1, 2];

/** A geometrical entity and, under the same tag, its physical group. */
interface Entity {
  dimension: 2 | 3;
  tag: number;
  name: string;
  bounds: number[];
  type: number;
  elements: number[][];
}

/** Gmsh keeps the tags of dimensions apart, but not all that read its files do. */
const FIRST_VOLUME_TAG = 7;

export function writeMsh(path: string, mesh: TetraGrid): void {
  writeLines(path, mshLines(mesh));
}

function* mshLines(mesh: TetraGrid): Generator<string> {
  const faces = AXES.flatMap((axis) => [boxFace(mesh, axis, 0), boxFace(mesh, axis, 1)]);
  const volumes = volumesOf(mesh);
  const entities = [...faces, ...volumes];
  const listing = listNodes(mesh, entities);
  yield* section('MeshFormat', ['4.1 0 8']);
  yield* section('PhysicalNames', [
    `${entities.length}`,
    ...entities.map(({ dimension, tag, name }) => `${dimension} ${tag} "${name}"`),
  ]);
  yield* section('Entities', [
    `0 0 ${faces.length} ${volumes.length}`,
    ...entities.map(({ tag, bounds }) => `${tag} ${bounds.join(' ')} 1 ${tag} 0`),
  ]);
  yield* section('Nodes', nodeLines(mesh, entities, listing));
  yield* section('Elements', elementLines(entities, listing));
  yield* section('Periodic', periodicLines(mesh, faces, listing));
}

function* section(name: string, lines: Iterable<string>): Generator<string> {
  yield `$${name}`;
  yield* lines;
  yield `$End${name}`;
}

function volumesOf(mesh: TetraGrid): Entity[] {
  const count = nodesPerElement(mesh);
  const order = GMSH_ORDER.slice(0, count);
  const byPhase = groupsOf(mesh.phases.keys(), (element) => mesh.phases[element]);
  return Array.from(byPhase, ([phase, elements]) => ({
    dimension: 3,
    tag: FIRST_VOLUME_TAG + phase,
    name: phaseName(phase),
    bounds: [0, 0, 0, ...mesh.size],
    type: ELEMENT_TYPES[mesh.order].tetrahedron,
    elements: elements.map((element) => order.map((node) => mesh.elements[count * element + node])),
  }));
}

function boxFace(mesh: TetraGrid, axis: number, side: 0 | 1): Entity {
  const level = side * mesh.size[axis];
  const faces = FACE_NODES.map((face) => face.slice(0, 3 * mesh.order));
  const triangles: number[][] = [];
  for (let first = 0; first < mesh.elements.length; first += nodesPerElement(mesh)) {
    const isOnFace = (node: number) =>
      mesh.coordinates[3 * mesh.elements[first + node] + axis] === level;
    const face = faces.find((nodes) => nodes.every(isOnFace));
    if (face !== undefined) {
      triangles.push(face.map((node) => mesh.elements[first + node]));
    }
  }
  return {
    dimension: 2,
    tag: 1 + 2 * axis + side,
    name: `${'xyz'[axis]}${side ? 'max' : 'min'}`,
    bounds: [...[0, 0, 0].with(axis, level), ...mesh.size.with(axis, level)],
    type: ELEMENT_TYPES[mesh.order].triangle,
    elements: triangles,
  };
}

/** Each node is listed under the first entity that uses it. */
interface NodeListing {
  blocks: number[][];
  /** In the order of the listing, since meshio takes a periodic pair's tags for places in it. */
  tags: Int32Array;
}

function listNodes({ masters }: TetraGrid, entities: Entity[]): NodeListing {
  const tags = new Int32Array(masters.length);
  let count = 0;
  const blocks = entities.map((entity) => {
    const unlisted = nodesOf(entity).filter((node) => tags[node] === 0);
    for (const node of unlisted) {
      tags[node] = ++count;
    }
    return unlisted;
  });
  return { blocks, tags };
}

function* nodeLines(
  { coordinates }: TetraGrid,
  entities: Entity[],
  { blocks, tags }: NodeListing,
): Generator<string> {
  yield `${entities.length} ${tags.length} 1 ${tags.length}`;
  for (const [index, nodes] of blocks.entries()) {
    yield `${entities[index].dimension} ${entities[index].tag} 0 ${nodes.length}`;
    yield* nodes.map((node) => `${tags[node]}`);
    for (const node of nodes) {
      yield coordinates.subarray(3 * node, 3 * node + 3).join(' ');
    }
  }
}

function nodesOf({ elements }: Entity): number[] {
  return [...new Set(elements.flat())].sort((a, b) => a - b);
}

function* elementLines(entities: Entity[], { tags }: NodeListing): Generator<string> {
  const count = sumOf(entities, ({ elements }) => elements.length);
  yield `${entities.length} ${count} 1 ${count}`;
  let number = 0;
  for (const { dimension, tag, type, elements } of entities) {
    yield `${dimension} ${tag} ${type} ${elements.length}`;
    for (const nodes of elements) {
      yield `${++number} ${nodes.map((node) => tags[node]).join(' ')}`;
    }
  }
}

function* periodicLines(
  mesh: TetraGrid,
  faces: Entity[],
  { tags }: NodeListing,
): Generator<string> {
  yield `${AXES.length}`;
  for (const axis of AXES) {
    const [near, far] = faces.slice(2 * axis);
    const placeInFace = (node: number) =>
      AXES.map((along) =>
        along === axis
          ? mesh.masters[node]
          : mesh.coordinates[3 * node + along] === mesh.size[along],
      ).join();
    const partners = new Map(nodesOf(near).map((node) => [placeInFace(node), tags[node]]));
    const translation = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1].with(
      4 * axis + 3,
      mesh.size[axis],
    );
    yield `2 ${far.tag} ${near.tag}`;
    yield `${translation.length} ${translation.join(' ')}`;
    yield `${partners.size}`;
    for (const node of nodesOf(far)) {
      yield `${tags[node]} ${partners.get(placeInFace(node))}`;
    }
  }
}
