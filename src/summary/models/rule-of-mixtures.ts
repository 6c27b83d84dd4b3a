import { isElastic, type LinearLaw } from '#numerics/materials/linear-law';
import { sumOf } from '#numerics/math/scalars';
import { type Constituent, constituentsOf, NotApplicable } from '#numerics/meanfield/composite';
import { conductionLaw, lawOfPly, type Ply, plyOf } from '#numerics/meanfield/ply';
import { hasOnlyFibres, type Model } from './model.js';

/** In parallel along the fibres and in series across them, with Schapery's (1968) expansion. */
export const ruleOfMixturesModel: Model = {
  name: 'rule-of-mixtures',
  title: 'the rule of mixtures',
  estimate(composite, { point }) {
    if (!hasOnlyFibres(point)) {
      throw new NotApplicable('it is made for endless fibres; voigt and reuss take any shape');
    }
    const constituents = constituentsOf(composite);
    return isElastic(composite.matrix) ? mixPlies(constituents) : mixConductors(constituents);
  },
};

function mixPlies(constituents: Constituent[]): LinearLaw {
  const mean = (property: (ply: Ply) => number) =>
    meanOver(constituents, (law) => property(plyOf(law)));
  const EL = mean((ply) => ply.EL);
  const nuLT = mean((ply) => ply.nuLT);
  const cteL = mean((ply) => ply.EL * ply.cteL) / EL;
  return lawOfPly({
    EL,
    nuLT,
    ET: 1 / mean((ply) => 1 / ply.ET),
    GLT: 1 / mean((ply) => 1 / ply.GLT),
    GTT: 1 / mean((ply) => 1 / ply.GTT),
    cteL,
    cteT: mean((ply) => ply.cteT + ply.nuLT * ply.cteL) - nuLT * cteL,
  });
}

function mixConductors(constituents: Constituent[]): LinearLaw {
  const along = meanOver(constituents, ({ tensor }) => tensor[0]);
  const across = 1 / meanOver(constituents, ({ tensor }) => 1 / tensor[4]);
  return conductionLaw(along, across);
}

function meanOver(constituents: Constituent[], property: (law: LinearLaw) => number): number {
  return sumOf(constituents, ({ law, fraction }) => fraction * property(law));
}
