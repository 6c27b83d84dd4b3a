import fc from 'fast-check';
import { expect, test } from 'vitest';
import { damage } from '#numerics/materials/damage';
import { ElasticLaw, emptyResponse } from '#numerics/materials/law';
import { isotropicStiffness, vonMises } from '#numerics/materials/mandel';
import { plasticity } from '#numerics/materials/plasticity';
import {
  LaminateLaw,
  LaminateScratch,
  VoigtAverageLaw,
} from '#numerics/solvers/voxel/nonlinear/cut-voxel-laws';

const MODULI = { bulk: 70000, shear: 28000 };
const EXPANSION = Float64Array.of(2e-5, 2e-5, 2e-5, 0, 0, 0);
const NORMAL = Float64Array.of(2 / 7, 3 / 7, -6 / 7);

const plastic = (q, h = 320) => plasticity.create(MODULI, EXPANSION, { yieldStress: 46, h, q });
// Up to max = 0.69 the law never softens, so its tangent is the true one.
const damaging = () => damage.create(MODULI, EXPANSION, { max: 0.6, H: 0.1 });
const stiff = () =>
  new ElasticLaw(isotropicStiffness({ bulk: 2e5, shear: 18e4 }), new Float64Array(6));
const laminate = (first, second) =>
  new LaminateLaw(first, second, 0.3, NORMAL, new LaminateScratch());

function respond(law, strain, before = new Float64Array(law.historyLength)) {
  const step = { before, after: before.slice(), temperatureChange: 30, energyTolerance: 1e-22 };
  const response = emptyResponse();
  law.respond(Float64Array.from(strain), step, 0, response);
  return { ...response, history: step.after };
}

const strains = fc
  .array(fc.integer({ min: -1000, max: 1000 }), { minLength: 6, maxLength: 6 })
  .map((values) => values.map((value, i) => (value + 0.37 * i) * 1e-5));

test.each([
  ['plasticity, q < 1', plastic(0.265)],
  ['plasticity, q > 1', plastic(2, 1e6)],
  ['perfect plasticity', plastic(1, 0)],
  ['damage', damaging()],
  ['a laminate', laminate(plastic(0.265), stiff())],
  ['a laminate of three', laminate(laminate(plastic(0.5), damaging()), stiff())],
  ['an average', new VoigtAverageLaw(plastic(0.265), damaging(), 0.4, emptyResponse())],
])('%s: stress is the gradient of energy, and the tangent that of stress', (_, law) => {
  const nudge = 1e-8;
  const property = fc.property(strains, strains, (earlier, strain) => {
    const { history } = respond(law, earlier);
    const { stress, tangent } = respond(law, strain, history);
    for (let j = 0; j < 6; j++) {
      const [less, more] = [-nudge, nudge].map((change) =>
        respond(law, strain.with(j, strain[j] + change), history),
      );
      expect((more.energy - less.energy) / (2 * nudge)).toBeCloseTo(stress[j], 3);
      for (let i = 0; i < 6; i++) {
        expect((more.stress[i] - less.stress[i]) / (2 * nudge)).toBeCloseTo(tangent[6 * i + j], -1);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('radial return ends on the yield surface, for any hardening and however small the step', () => {
  const exponents = fc.constantFrom(0.02, 0.1, 0.265, 0.9, 1, 1.5, 5);
  const hardenings = fc.constantFrom(0, 1e-3, 320, 1e7);
  const growths = fc.constantFrom(1e-9, 1e-4, 0.1, 50);
  const property = fc.property(exponents, hardenings, growths, growths, (q, h, first, second) => {
    const law = plastic(q, h);
    let shear = (46 * Math.sqrt(2 / 3)) / (2 * MODULI.shear);
    let history: Float64Array | undefined;
    for (const growth of [first, second]) {
      shear *= 1 + growth;
      const response = respond(law, [0, 0, 0, shear, 0, 0], history);
      history = response.history;
      const effective = history[plasticity.variables.plasticStrain.index];
      const stress = vonMises(response.stress);
      // Where the hardening curve is upright, e underflows; elsewhere the stress follows from it.
      const isUpright = h > 0 && ((stress - 46) / h) ** (1 / q) < 1e-300;
      expect(isUpright || Math.abs(stress / (46 + h * effective ** q) - 1) < 1e-9).toBe(true);
      expect(response.tangent.every(Number.isFinite)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});
