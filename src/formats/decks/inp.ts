// An input deck for Abaqus and CalculiX that homogenizes a periodic cell.

import type { Cell } from '../../geometry/cell.js';
import { isVoid, type Material, materialsByPhase, type Phases } from '../../materials/material.js';
import { product, type Vec3 } from '../../math/vectors.js';
import { NO_PARTICLE, nodesPerElement, type TetraGrid } from '../../mesh/tetra/mesh.js';
import type { Leg } from '../../solvers/voxel-loading/load-path.js';
import { VERSION } from '../../version.js';
import { writeLines } from '../pending-file.js';
import { groupsOf, phaseName } from './groups.js';
import { hasAxis, materialLines, orientationLines } from './inp-materials.js';
import { equationLines, gradientPeriodicity, strainPeriodicity } from './inp-periodicity.js';
import { FAR_FACES, pathSteps, unitGradientSteps, unitStrainSteps } from './inp-steps.js';
import { comment, inLines, real, reals } from './syntax.js';

export interface Deck {
  cell: Cell;
  mesh: TetraGrid;
  phases: Phases;
  /** The unit strains, the unit temperature gradients, or a load path. */
  load: 'elastic' | 'conduction' | Leg[];
  /** Any text, for the comments at the top. */
  notes: string[];
}

export function writeInp(path: string, deck: Deck): void {
  writeLines(path, deckLines(deck));
}

function* deckLines(deck: Deck): Generator<string> {
  const { mesh, load } = deck;
  const materials = deckMaterials(deck);
  const elements = [...mesh.phases.keys()].filter((element) => materials[mesh.phases[element]]);
  const nodes = nodesOf(mesh, elements);
  const conducts = load === 'conduction';
  const periodicity = (conducts ? gradientPeriodicity : strainPeriodicity)(mesh.masters.length);
  const factor = lengthFactor(mesh.size);
  const size: Vec3 = [factor * mesh.size[0], factor * mesh.size[1], factor * mesh.size[2]];

  yield* ['*HEADING', `Periodic cell from rvesweep ${VERSION}`];
  yield* [...deck.notes, ...conventions(size, factor, conducts)].flatMap(comment);
  yield '*NODE';
  for (const node of nodes) {
    const position = mesh.coordinates.subarray(3 * node, 3 * node + 3);
    yield `${node + 1}, ${reals(position.map((coordinate) => factor * coordinate))}`;
  }
  yield* periodicity.referenceNodes.map((node) => `${node}, 0., 0., 0.`);
  yield* ['*NSET, NSET=REFERENCE', ...inLines(periodicity.referenceNodes)];
  yield* nodeSetLines(mesh, nodes);
  for (const [phase, members] of groupsOf(elements, (element) => mesh.phases[element])) {
    yield* phaseLines(deck, phase, members, materials[phase] as Material);
  }
  yield '*EQUATION';
  yield* equationLines(mesh, size, nodes, periodicity);

  // The first node is the one that its images are tied to, so it is never eliminated.
  const context = { periodicity, anchor: nodes[0] + 1, volume: product(size) };
  if (Array.isArray(load)) {
    yield* pathSteps(
      context,
      load,
      materials.some((material) => material?.plasticity),
    );
  } else {
    yield* (conducts ? unitGradientSteps : unitStrainSteps)(context);
  }
}

/** By phase, what the load needs of its material. Voids, and what floats in them, get none. */
function deckMaterials({ phases, load }: Deck): (Material | undefined)[] {
  const isEmpty = (material: Material) =>
    load === 'conduction' ? material.conductivity === 0 : isVoid(material);
  const families = phases.families.map(({ material, coating }) =>
    coating !== undefined && isEmpty(coating) ? { material: coating } : { material, coating },
  );
  return materialsByPhase({ ...phases, families }).map((material) => {
    const { elasticity, cte, conductivity, plasticity } = material;
    const solid = load === 'elastic' ? { elasticity, cte } : { elasticity, cte, plasticity };
    const needed = load === 'conduction' ? { conductivity } : solid;
    return isEmpty(material) ? undefined : needed;
  });
}

function nodesOf(mesh: TetraGrid, elements: number[]): number[] {
  const isUsed = new Uint8Array(mesh.masters.length);
  for (const element of elements) {
    for (const node of elementNodes(mesh, element)) {
      isUsed[node] = 1;
    }
  }
  return [...isUsed.keys()].filter((node) => isUsed[node]);
}

function* nodeSetLines({ coordinates, size }: TetraGrid, nodes: number[]): Generator<string> {
  const numbered = (members: number[]) => inLines(members.map((node) => node + 1));
  yield '*NSET, NSET=SOLID_NODES';
  yield* numbered(nodes);
  for (const [axis, name] of FAR_FACES.entries()) {
    yield `*NSET, NSET=${name}`;
    yield* numbered(nodes.filter((node) => coordinates[3 * node + axis] === size[axis]));
  }
}

function elementNodes(mesh: TetraGrid, element: number): Int32Array {
  const count = nodesPerElement(mesh);
  return mesh.elements.subarray(count * element, count * (element + 1));
}

/** CalculiX takes very small elements for flat ones. No effective property has a length in it. */
function lengthFactor(size: Vec3): number {
  const decade = Math.floor(Math.log10(Math.min(...size)));
  return decade >= -2 && decade < 4 ? 1 : Number(`1e${-3 * Math.floor(decade / 3)}`);
}

function conventions(size: Vec3, factor: number, conducts: boolean): string[] {
  const [reaction, response] = conducts ? ['RFL', 'heat inflow'] : ['RF', 'stress'];
  const scaled = factor === 1 ? '' : `, after multiplying the cell's lengths by ${real(factor)}`;
  return [
    `The box is ${size.map(real).join(' x ')} and its volume ${real(product(size))}${scaled}.`,
    conducts
      ? 'The temperatures NT of the three REFERENCE nodes are the mean gradient.'
      : 'The displacements U of the two REFERENCE nodes are the mean strains 11, 22, 33 and 23, 13, 12, with engineering shear.',
    `Abaqus: the ${reaction} of those nodes, over the volume, is the mean ${response}.`,
    `CalculiX: the total ${reaction} of ${FAR_FACES.join(', ')}, over that face's area, is the mean ${response} on it.`,
  ];
}

/** A phase's elements, material and sections, with a set for each of its particles. */
function* phaseLines(
  { cell, mesh, load }: Deck,
  phase: number,
  elements: number[],
  material: Material,
): Generator<string> {
  const name = phaseName(phase).toUpperCase();
  const type = `${load === 'conduction' ? 'D' : ''}C3D${nodesPerElement(mesh)}`;
  yield `*ELEMENT, TYPE=${type}, ELSET=${name}`;
  for (const element of elements) {
    yield `${element + 1}, ${elementNodes(mesh, element)
      .map((node) => node + 1)
      .join(', ')}`;
  }
  yield* materialLines(name, material);
  for (const [particle, members] of groupsOf(elements, (element) => mesh.particles[element])) {
    const set = particle === NO_PARTICLE ? name : `${name}_NO_${particle}`;
    if (particle !== NO_PARTICLE) {
      yield `*ELSET, ELSET=${set}`;
      yield* inLines(members.map((element) => element + 1));
    }
    if (hasAxis(material)) {
      yield* orientationLines(set, cell.particles[particle]?.rotation);
      yield `*SOLID SECTION, ELSET=${set}, MATERIAL=${name}, ORIENTATION=${set}`;
    }
  }
  if (!hasAxis(material)) {
    yield `*SOLID SECTION, ELSET=${name}, MATERIAL=${name}`;
  }
}
