import { expect, test } from 'vitest';
import { choice, flag, quantity, share, whole } from '#spec/field-types';

test.each([
  ['stress', ['75 GPa', '75GPa', '75 gpa', '0.075 TPa', '75 000 N/mm²', '7,5e4 MPa', 7.5e10], 75e9],
  ['inverseStress', ['0.1 /MPa', '0.1 1/MPa', '0.1 MPa^-1', '100 per GPa'], 1e-7],
  ['expansion', ['70e-6 /K', '70e-6/°C', '70 ppm/K', '70 µm/(m·K)', '70×10⁻⁶ K⁻¹'], 7e-5],
  ['temperature', ['20 °C', '20 degC', '20C', '68 °F', '293.15 K'], 293.15],
  ['temperatureChange', ['20 °C', '36 °F', '20 K'], 20],
  ['conductivity', ['2 W/(m K)', '2 W/mK', '2 W/m/K', '2 W m⁻¹ K⁻¹', '0.02 W/(cm·K)'], 2],
  ['magneticField', ['200 kA/m', '0.2 MA/m', '2e5 A m-1'], 2e5],
  ['length', ['50 µm', '50 μm', '50um', '0.05 mm'], 5e-5],
  ['number', ['7%', '0,07', '70000 ppm'], 0.07],
])('every spelling of a %s gives the same double', (dimension, spellings, value) => {
  for (const spelling of spellings) {
    expect(quantity(dimension).parse(spelling), String(spelling)).toBe(value);
  }
});

test('units that are no power of ten follow their definitions', () => {
  const poundForce = 0.45359237 * 9.80665;
  const psi = poundForce / 0.0254 ** 2;
  expect(quantity('stress').parse('10 Msi') / (1e7 * psi)).toBeCloseTo(1, 13);
  expect(quantity('magneticField').parse('1 kOe')).toBeCloseTo(1e6 / (4 * Math.PI), 8);
  expect(quantity('expansion').parse('5e-6 /°F')).toBe(9e-6);
});

test.each([
  [quantity('stress'), ['75 K', '75 mPa', '75%', 'GPa', Number.NaN, Infinity, true, [75], null]],
  [quantity('stress', { above: 0 }), [0, '-1 GPa']],
  [share(), [30, '101%', -0.1]],
  [whole(), [1.5, '1,000', 2 ** 53, '200%']],
  [flag(), ['maybe', 2, null]],
  [choice(['sphere']), ['spheres', 1]],
])('refuses what a field cannot mean (%#)', (schema, values) => {
  expect(values.filter((value) => schema.safeParse(value).success)).toEqual([]);
});

test('flags take yes and no', () => {
  const typed = [true, 'Yes', 'ON', false, 'no', 'off'];
  expect(typed.map((word) => flag().parse(word))).toEqual([true, true, true, false, false, false]);
});
