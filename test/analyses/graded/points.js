import { gradedAnalysis } from '#analyses/graded/index';

export const HDPE = {
  elasticity: { E: 550, nu: 0.3 },
  cte: 180e-6,
  plasticity: { yieldStress: 17.6, h: 67.5, q: 0.5444 },
};
export const ALUMINIUM = { elasticity: { E: 70000, nu: 0.33 }, cte: 24e-6 };

export function gradedPoint({ matrix = HDPE, material = ALUMINIUM, fraction, ...analysis }) {
  return {
    phases: { matrix, families: [{ material }] },
    recipe:
      fraction === undefined
        ? undefined
        : { families: [{ shape: 'sphere', volumeFraction: fraction }] },
    analysis: gradedAnalysis.schema.parse({ type: 'graded', ...analysis }),
  };
}

export function runGraded(settings) {
  return gradedAnalysis.run({ point: gradedPoint(settings) });
}
