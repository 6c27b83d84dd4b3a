import { expect, test } from 'vitest';
import {
  CONDUCTION,
  commonPhysics,
  ELASTICITY,
  freeExpansion,
  lawFromVoigt,
  lawToVoigt,
  linearLawOf,
} from '#numerics/materials/linear-law';
import { expansionOf } from '#numerics/materials/properties';

const CARBON = {
  elasticity: { EL: 235, ET: 14, nuLT: 0.2, nuTT: 0.25, GLT: 28 },
  cte: { L: -0.5, T: 10 },
  conductivity: { L: 9, T: 2 },
};
const TILT = [0.8, 0.2, 0.4, 0.4];

const closeTo = (values) => Array.from(values, (value) => expect.closeTo(value, 10));

test('a solid that is heated at no strain is compressed by 3 K α', () => {
  const law = linearLawOf(ELASTICITY, { elasticity: { E: 6, nu: 0.25 }, cte: 2 });
  expect([...law.thermalStress]).toEqual(closeTo([-24, -24, -24, 0, 0, 0]));
  expect([law.tensor[35], lawToVoigt(law).tensor[35]]).toEqual(closeTo([4.8, 2.4]));
});

test('a turned fibre keeps its expansion through the Voigt form', () => {
  const law = lawFromVoigt(lawToVoigt(linearLawOf(ELASTICITY, CARBON, TILT)));
  expect([...freeExpansion(law)]).toEqual(closeTo(expansionOf(CARBON, TILT)));
});

test('conduction has one form, and no thermal term', () => {
  const law = linearLawOf(CONDUCTION, CARBON, TILT);
  expect(lawToVoigt(law)).toEqual(law);
  expect([...law.thermalStress]).toEqual(closeTo([0, 0, 0]));
});

test('a physics needs its property in every material', () => {
  expect(commonPhysics([CARBON])).toEqual([ELASTICITY, CONDUCTION]);
  expect(commonPhysics([CARBON, { conductivity: 0 }])).toEqual([CONDUCTION]);
});
