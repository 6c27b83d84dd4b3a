import { COMPONENT_NAMES, MANDEL_WEIGHTS } from '../../materials/mandel.js';
import type { Leg } from '../../solvers/voxel-loading/load-path.js';
import type { Freedom, Periodicity } from './inp-periodicity.js';
import { comment, real, reals } from './syntax.js';

/** CalculiX gives no reaction at a node without elements, but it does at these faces' nodes. */
export const FAR_FACES = ['XMAX', 'YMAX', 'ZMAX'];

const TEST_STRAIN = 0.001;
const MAX_CUTBACK = 1000;

export interface StepContext {
  periodicity: Periodicity;
  /** The node that is held so that the cell cannot drift. */
  anchor: number;
  volume: number;
}

/** One linear step for each component of the strain. */
export function* unitStrainSteps(context: StepContext): Generator<string> {
  for (const [load, name] of COMPONENT_NAMES.entries()) {
    yield* comment(
      `Strain ${name} is ${TEST_STRAIN}, so column ${load + 1} of the stiffness is the mean stress over ${TEST_STRAIN}.`,
    );
    yield* ['*STEP', '*STATIC'];
    yield* boundaryLines(context, (k) => (k === load ? TEST_STRAIN : 0));
    yield* outputLines('U', 'RF', 'S');
  }
}

export function* unitGradientSteps(context: StepContext): Generator<string> {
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
export function* pathSteps(
  context: StepContext,
  legs: Leg[],
  isPlastic: boolean,
): Generator<string> {
  const isHeated = legs.some(({ end }) => end.temperatureChange !== 0);
  if (isHeated) {
    yield* ['*INITIAL CONDITIONS, TYPE=TEMPERATURE', 'SOLID_NODES, 0.'];
  }
  for (const { end, steps } of legs) {
    yield `*STEP, NLGEOM=NO, INC=${MAX_CUTBACK * steps}`;
    yield* ['*STATIC', reals([1, steps, 1 / MAX_CUTBACK, 1])];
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
  return periodicity.components.flatMap(([node, direction]: Freedom, component) => {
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
