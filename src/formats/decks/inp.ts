// An input deck for Abaqus and CalculiX that homogenizes a periodic cell.

import type { Cell } from '#numerics/geometry/cell';
import type { Leg } from '#numerics/materials/load-path';
import { COMPONENT_NAMES, INDEX_PAIRS, MANDEL_WEIGHTS } from '#numerics/materials/mandel';
import {
  type AxialProperty,
  hasAxis,
  isIsotropic,
  isVoid,
  type Material,
  materialsByPhase,
  type Phases,
} from '#numerics/materials/material';
import type { LawName } from '#numerics/materials/nonlinear-laws';
import type { Plasticity } from '#numerics/materials/plasticity';
import { roundTo } from '#numerics/math/scalars';
import { product, type Quaternion, rotationMatrix, type Vec3 } from '#numerics/math/vectors';
import { NO_PARTICLE, nodesPerElement, type TetraGrid } from '#numerics/mesh/tetra/mesh';
import { VERSION } from '#version';
import { writeLines } from '../pending-file.js';
import { groupsOf, phaseName } from './groups.js';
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

/** The nonlinear laws that `materialLines` writes. A phase with any other stays elastic. */
export const DECK_LAWS: LawName[] = ['plasticity'];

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
    const isPlastic = materials.some((material) => material?.plasticity);
    yield* pathSteps(context, load, isPlastic);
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
    const { elasticity, cte, conductivity } = material;
    const solid =
      load === 'elastic' ? { elasticity, cte } : { ...material, conductivity: undefined };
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
    const nodes = elementNodes(mesh, element).map((node) => node + 1);
    yield `${element + 1}, ${nodes.join(', ')}`;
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

/** The hardening curve is tabulated at plastic strains from 1e-7 to 10, at this many a decade. */
const POINTS_PER_DECADE = 12;

function* materialLines(name: string, material: Material): Generator<string> {
  const { elasticity, cte, conductivity, plasticity } = material;
  yield `*MATERIAL, NAME=${name}`;
  if (elasticity !== undefined && isIsotropic(elasticity)) {
    yield* ['*ELASTIC', reals([elasticity.E, elasticity.nu])];
  } else if (elasticity !== undefined) {
    const { EL, ET, nuLT, nuTT, GLT } = elasticity;
    yield '*ELASTIC, TYPE=ENGINEERING CONSTANTS';
    yield reals([EL, ET, ET, nuLT, nuLT, nuTT, GLT, GLT]);
    yield reals([ET / (2 + 2 * nuTT), 0]);
  }
  yield* axialLines('*EXPANSION', cte);
  yield* axialLines('*CONDUCTIVITY', conductivity);
  if (plasticity !== undefined) {
    yield* ['*PLASTIC', ...hardeningTable(plasticity).map(reals)];
  }
}

function axialLines(keyword: string, property: AxialProperty | undefined): string[] {
  if (typeof property === 'object') {
    return [`${keyword}, TYPE=ORTHO`, reals([property.L, property.T, property.T])];
  }
  return property === undefined ? [] : [keyword, reals([property])];
}

function hardeningTable({ yieldStress, h, q }: Plasticity): number[][] {
  const strains = Array.from({ length: 8 * POINTS_PER_DECADE + 1 }, (_, point) =>
    roundTo(10 ** (point / POINTS_PER_DECADE - 7), 3),
  );
  return [[yieldStress, 0], ...strains.map((strain) => [yieldStress + h * strain ** q, strain])];
}

/** A frame is given by its own x and y axes. */
function orientationLines(name: string, rotation: Quaternion | undefined): string[] {
  const turn = rotationMatrix(rotation);
  return [`*ORIENTATION, NAME=${name}`, reals([0, 3, 6, 1, 4, 7].map((at) => turn[at]))];
}

// Periodicity: the equations u(image) − u(node) = mean strain × shift. The mean strain is the
// displacement of reference nodes, so their reactions are the mean stress times the volume.

const TEMPERATURE = 11;
const TERMS_PER_LINE = 4;

/** A node's number in the deck, and one of its degrees of freedom. */
type DegreeOfFreedom = readonly [node: number, direction: number];

type Term = readonly [DegreeOfFreedom, coefficient: number];

interface Periodicity {
  /** The degrees of freedom of each mesh node. */
  directions: number[];
  referenceNodes: number[];
  /** Where each component of the mean strain, in Voigt form, or of the mean gradient is. */
  components: DegreeOfFreedom[];
  /** The jump of one degree of freedom over a shift, as a multiple of each component. */
  jump(direction: number, shift: number[]): number[];
}

function strainPeriodicity(nodeCount: number): Periodicity {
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

function gradientPeriodicity(nodeCount: number): Periodicity {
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
function* equationLines(
  mesh: TetraGrid,
  size: Vec3,
  nodes: number[],
  { directions, components, jump }: Periodicity,
): Generator<string> {
  const { masters, coordinates } = mesh;
  for (const [master, ...images] of groupsOf(nodes, (node) => masters[node]).values()) {
    for (const image of images) {
      const shift = size.map((side, axis) => {
        const offset = coordinates[3 * image + axis] - coordinates[3 * master + axis];
        return side * Math.round(offset / mesh.size[axis]);
      });
      for (const direction of directions) {
        const jumps = jump(direction, shift).map((factor, k): Term => [components[k], -factor]);
        yield* termLines([[[image + 1, direction], 1], [[master + 1, direction], -1], ...jumps]);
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

/** CalculiX gives no reaction at a node without elements, but it does at these faces' nodes. */
const FAR_FACES = ['XMAX', 'YMAX', 'ZMAX'];

const TEST_STRAIN = 0.001;
const MAX_SUBDIVISION = 1000;

interface StepContext {
  periodicity: Periodicity;
  /** The node that is held so that the cell cannot drift. */
  anchor: number;
  volume: number;
}

/** One linear step for each component of the strain. */
function* unitStrainSteps(context: StepContext): Generator<string> {
  for (const [load, name] of COMPONENT_NAMES.entries()) {
    yield* comment(
      `Strain ${name} is ${TEST_STRAIN}, so column ${load + 1} of the stiffness is the mean stress over ${TEST_STRAIN}.`,
    );
    yield* ['*STEP', '*STATIC'];
    yield* boundaryLines(context, (k) => (k === load ? TEST_STRAIN : 0));
    yield* outputLines('U', 'RF', 'S');
  }
}

function* unitGradientSteps(context: StepContext): Generator<string> {
  for (const [load, axis] of [...'xyz'].entries()) {
    yield* comment(
      `The gradient along ${axis} is 1, so column ${load + 1} of the conductivity is the mean heat inflow.`,
    );
    yield* ['*STEP', '*HEAT TRANSFER, STEADY STATE', '1., 1.'];
    yield* boundaryLines(context, (k) => (k === load ? 1 : 0));
    yield* outputLines('NT', 'RFL', 'HFL');
  }
}

/** One small-strain step for each leg of a load path, in the leg's own increments if they converge. */
function* pathSteps(context: StepContext, legs: Leg[], isPlastic: boolean): Generator<string> {
  const isHeated = legs.some(({ end }) => end.temperatureChange !== 0);
  if (isHeated) {
    yield* ['*INITIAL CONDITIONS, TYPE=TEMPERATURE', 'SOLID_NODES, 0.'];
  }
  for (const { end, steps } of legs) {
    yield `*STEP, NLGEOM=NO, INC=${MAX_SUBDIVISION * steps}`;
    yield* ['*STATIC', reals([1, steps, 1 / MAX_SUBDIVISION, 1])];
    yield* boundaryLines(context, (k) =>
      end.byStress[k] ? undefined : end.values[k] * MANDEL_WEIGHTS[k],
    );
    yield '*CLOAD, OP=NEW';
    yield* valueLines(context, String, (k) =>
      end.byStress[k] ? (context.volume * end.values[k]) / MANDEL_WEIGHTS[k] : undefined,
    );
    if (isHeated) {
      yield* ['*TEMPERATURE', `SOLID_NODES, ${real(end.temperatureChange)}`];
    }
    yield* outputLines('U', 'RF', isPlastic ? 'S, PEEQ' : 'S');
  }
}

/** Undefined leaves a component out. */
type ComponentValue = (component: number) => number | undefined;

function* boundaryLines(context: StepContext, valueFor: ComponentValue): Generator<string> {
  const range = (direction: number) => `${direction}, ${direction}`;
  yield '*BOUNDARY, OP=NEW';
  for (const direction of context.periodicity.directions) {
    yield `${context.anchor}, ${range(direction)}, 0.`;
  }
  yield* valueLines(context, range, valueFor);
}

function valueLines(
  { periodicity }: StepContext,
  directionField: (direction: number) => string,
  valueFor: ComponentValue,
): string[] {
  return periodicity.components.flatMap(([node, direction]: DegreeOfFreedom, component) => {
    const value = valueFor(component);
    return value === undefined ? [] : [`${node}, ${directionField(direction)}, ${real(value)}`];
  });
}

function outputLines(unknown: string, reaction: string, elementFields: string): string[] {
  return [
    '*NODE PRINT, NSET=REFERENCE',
    `${unknown}, ${reaction}`,
    ...FAR_FACES.flatMap((face) => [`*NODE PRINT, NSET=${face}, TOTALS=YES`, reaction]),
    '*NODE FILE',
    unknown,
    '*EL FILE',
    elementFields,
    '*END STEP',
  ];
}
