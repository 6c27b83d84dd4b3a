import { isotropicConstants, type Material } from '#numerics/materials/material';
import { hasExpansion } from '#numerics/materials/properties';
import { fractionAt, isNamedProfile } from '#numerics/math/profile';
import { clamp, roundTo } from '#numerics/math/scalars';
import {
  axialCompliance,
  type GradedPhase,
  layerOf,
  materialPair,
} from '#numerics/meanfield/graded/layer';
import {
  average,
  heatedState,
  loadTo,
  offsetState,
  overallConstants,
  overallStrain,
  type Stack,
  type StackState,
} from '#numerics/meanfield/graded/stack';
import type { Point } from '#spec/point';
import { floatColumn, integerColumn, type Row, resultColumn } from '#table';
import type { Analysis, Outcome, SampleInput } from '../analysis.js';
import { curveColumns, curveValues } from '../curve-columns.js';
import { checkGraded, type GradedSettings, gradedSchema } from './settings.js';

const MAX_TRUSTED_FRACTION = 0.5;
const MAX_TRUSTED_STRAIN = 0.5;
const FRACTION_MISMATCH = 0.01;
const SECONDS_PER_LAYER_STEP = 2e-7;
const STEPS_OF_ITS_OWN = 400;

export const gradedAnalysis: Analysis<GradedSettings> = {
  type: 'graded',
  schema: gradedSchema,
  takesCell: false,
  check: checkGraded,
  columns: () => [
    resultColumn('overallModulus', 'Pa', "Young's modulus along the thickness"),
    resultColumn('offsetYieldStress', 'Pa', 'Tension that adds 0.2 % plastic strain'),
    resultColumn('offsetYieldStrain', '1', 'Total strain there, thermal strain included'),
    resultColumn('overallCte', '1/K', 'Expansion coefficient along the thickness'),
    floatColumn('meanFraction', '1', 'Particle fraction, averaged over the layers'),
  ],
  detailColumns: () => ({
    curves: [
      ...curveColumns(),
      resultColumn('plasticStrain', '1', 'Mean plastic strain along the thickness'),
    ],
    layers: [
      integerColumn('layer', 'Layer, from 0 at x = 0'),
      floatColumn('position', '1', 'Middle of the layer, as a share of the thickness'),
      floatColumn('fraction', '1', 'Particle fraction of the layer'),
      floatColumn('modulus', 'Pa', "Young's modulus of the layer"),
      floatColumn('cte', '1/K', 'Expansion coefficient of the layer'),
      floatColumn('plasticStrain', '1', 'Plastic strain along the thickness at the last step'),
      floatColumn('matrixPlasticStrain', '1', "The matrix's effective plastic strain there"),
    ],
  }),
  cost: ({ analysis: { layers, load } }) => ({
    seconds: SECONDS_PER_LAYER_STEP * layers * (load.steps + STEPS_OF_ITS_OWN),
    bytes: 1000 * (layers + load.steps),
  }),
  run,
};

function run({ point }: SampleInput<GradedSettings>): Outcome {
  const stack = stackOf(point);
  const heated = heatedState(stack);
  const { curves, last } = followLoad(stack, heated, point.analysis.load);
  const offset = offsetState(stack, heated);
  const { constants } = stack;
  const knowsCte = hasExpansion(point.phases);
  const values = {
    overallModulus: 1 / constants.axialCompliance,
    offsetYieldStress: offset?.stress ?? null,
    offsetYieldStrain: offset ? overallStrain(stack, offset).axial : null,
    overallCte: knowsCte ? constants.cte : null,
    meanFraction: average(stack.layers.map(({ fraction }) => fraction)),
  };
  const layers = stack.layers.map((layer, index) => ({
    layer: index,
    position: middleOf(index, stack.layers.length),
    fraction: layer.fraction,
    modulus: 1 / axialCompliance(layer),
    cte: knowsCte ? layer.cte : null,
    plasticStrain: last.axial[index],
    matrixPlasticStrain: last.effective[index],
  }));
  const warnings = [...fractionWarnings(point, stack), ...strainWarnings(heated, last)];
  const warning = warnings.join('; ') || undefined;
  return { status: 'ok', warning, values, details: { curves, layers } };
}

function middleOf(layer: number, count: number): number {
  return (layer + 0.5) / count;
}

function stackOf({ analysis, phases, recipe }: Point<GradedSettings>): Stack {
  const { profile, layers: count, pairInteraction, stressNorm, load } = analysis;
  const matrix = phaseOf(phases.matrix);
  const particle = phaseOf(phases.families[0].material);
  const pair = materialPair({ matrix, particle, pairInteraction, stressNorm });
  const meanFraction = recipe?.families[0].volumeFraction ?? 0;
  const layers = Array.from({ length: count }, (_, index) => {
    const fraction = fractionAt(profile, middleOf(index, count), meanFraction);
    return layerOf(pair, clamp(fraction, 0, 1));
  });
  return {
    pair,
    layers,
    constants: overallConstants(layers),
    plasticity: phases.matrix.plasticity,
    temperatureChange: load.temperatureChange,
  };
}

function phaseOf(material: Material): GradedPhase {
  const constants = isotropicConstants(material);
  if (constants === undefined || typeof material.cte === 'object') {
    throw new Error('the graded model needs isotropic phases');
  }
  return { ...constants, cte: material.cte ?? 0 };
}

function followLoad(stack: Stack, heated: StackState, { stress, steps }: GradedSettings['load']) {
  const curves = [curveRow(stack, heated, 0)];
  let last = heated;
  for (let step = 1; stress !== undefined && step <= steps; step++) {
    last = loadTo(stack, last, stress.s33 * (step / steps));
    curves.push(curveRow(stack, last, step));
  }
  return { curves, last };
}

function curveRow(stack: Stack, state: StackState, step: number): Row {
  const { axial, lateral } = overallStrain(stack, state);
  return {
    ...curveValues(step, [lateral, lateral, axial, 0, 0, 0], [0, 0, state.stress, 0, 0, 0]),
    plasticStrain: average(state.axial),
  };
}

function* fractionWarnings({ analysis, recipe }: Point<GradedSettings>, { layers }: Stack) {
  const fractions = layers.map(({ fraction }) => fraction);
  if (fractions.some((fraction) => fraction > MAX_TRUSTED_FRACTION)) {
    yield `some layers hold more than ${MAX_TRUSTED_FRACTION} of particles, beyond the model's range`;
  }
  const given = recipe?.families[0].volumeFraction;
  const mean = average(fractions);
  if (!isNamedProfile(analysis.profile) && given && Math.abs(mean - given) > FRACTION_MISMATCH) {
    yield `volumeFraction is not used: the profile's own mean is ${roundTo(mean, 3)}`;
  }
}

function* strainWarnings(heated: StackState, last: StackState) {
  const yielded = heated.effective.filter((strain) => strain > 0).length;
  if (yielded > 0) {
    yield `the temperature change alone yields ${yielded} of ${heated.effective.length} layers; ` +
      'the model never relaxes the misfit stress, so it overstates their plastic strain';
  }
  if (last.effective.some((strain) => !(strain <= MAX_TRUSTED_STRAIN))) {
    yield `the matrix's plastic strain passes ${MAX_TRUSTED_STRAIN}, beyond a small-strain model`;
  }
}
