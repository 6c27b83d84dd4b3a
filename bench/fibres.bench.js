// Fibre sections, from the cell to the result: meshing, ordering and solving are all timed.

import { sectionSolver } from '#analyses/linear/section/index';
import { magnetostrictionAnalysis } from '#analyses/magnetostriction/index';
import { sampleInput } from '#test/support/solve';
import { medianRun, report, timed } from './measure.js';

const CARBON_IN_EPOXY = {
  matrix: { elasticity: { E: 4.8e9, nu: 0.34 } },
  families: [
    { material: { elasticity: { EL: 235e9, ET: 14e9, nuLT: 0.2, nuTT: 0.25, GLT: 28e9 } } },
  ],
};

const LAW = {
  lambdaS: 1.1e-3,
  Ms: 638e3,
  sigmaS: 2e8,
  chiM: 14,
  beta: -1.3e-6,
  T0: 293,
  Tc: 656.3,
};

const TERFENOL_IN_EPOXY = {
  matrix: { elasticity: { E: 3e9, nu: 0.35 }, cte: 54e-6 },
  families: [
    { material: { elasticity: { E: 110e9, nu: 0.3 }, cte: 12e-6, magnetostriction: LAW } },
  ],
};

function squareArray(fraction) {
  const fibre = { shape: 'fibre', center: [0.5, 0.5, 0.5], radius: Math.sqrt(fraction / Math.PI) };
  return { size: [1, 1, 1], particles: [fibre] };
}

for (const [solver, atMost] of Object.entries({ fem: 1, fvdam: 1, rpim: 5 })) {
  const point = { phases: CARBON_IN_EPOXY, analysis: { type: 'elastic', solver, resolution: 64 } };
  const solve = () => sectionSolver(solver).solve(sampleInput({ point, cell: squareArray(0.6) }));
  const { seconds } = medianRun(solve, 3);
  report(`Elastic section of 64×64 cells, ${solver}`, seconds, 's', { atMost });
}

const FIELDS = { axial: { h1: 200e3 }, oblique: { h1: 120e3, h2: 160e3 } };

for (const [name, field] of Object.entries(FIELDS)) {
  const load = { field, stress: { s11: -8e6 }, temperatureChange: 20, steps: 20 };
  const settings = { type: 'magnetostriction', resolution: 48, load };
  const analysis = magnetostrictionAnalysis.schema.parse(settings);
  const input = { point: { phases: TERFENOL_IN_EPOXY, analysis }, cell: squareArray(0.46) };
  const { value, seconds } = timed(() => magnetostrictionAnalysis.run(sampleInput(input)));
  if (value.status !== 'ok') {
    throw new Error(value.reason);
  }
  report(`Field ramp of 20 steps on 48×48 subcells, ${name} field`, seconds, 's', { atMost: 30 });
  report('  Newton iterations', value.values.iterations);
}
