import { describe, expect, test } from 'vitest';
import { stiffnessValues } from '#analyses/linear/elastic-columns';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { stiffnessFromVoigt, stiffnessToVoigt } from '#numerics/materials/mandel';
import { combine, invert } from '#numerics/math/matrices';
import { sectionLaws } from '#numerics/solvers/section/linear';
import { readReference } from '#test/support/reference';
import { AS4, arrayCell, entryError, METHODS, phasesOf, RESIN, solve } from './cells.js';

const { entries, tolerances } = readReference('fibres');
const withTolerance = (name) => entries.filter(({ tolerance }) => tolerance === name);

function stiffnessOf(method, { array, vf }, fineness) {
  return solve('elastic', method, arrayCell(array, vf), phasesOf(RESIN, AS4), fineness);
}

/** The largest relative error among the named constants, such as E2 or nu23. */
function constantsError(stiffness, expected, names = Object.keys(expected)) {
  const row = stiffnessValues(stiffness);
  const errors = names
    .filter((name) => name !== 'C')
    .map((name) => Math.abs(row[name.toLowerCase()] / expected[name] - 1));
  return Math.max(...errors);
}

describe.each(METHODS)('%s', (method) => {
  test.each(withTolerance('cell'))('meets $id on 32×32 cells', ({ inputs, expected }) => {
    const { tensor: stiffness } = stiffnessOf(method, inputs, { resolution: 32 });
    expect(constantsError(stiffness, expected)).toBeLessThan(tolerances.cell.relative);
    const error = entryError(stiffnessToVoigt(stiffness), expected.C.flat());
    expect(error).toBeLessThan(tolerances.cell.relative);
  });

  test.each(['square-0.1', 'square-0.7', 'hexagonal-0.7'])('is within its estimate of %s', (id) => {
    const { inputs, expected } = entries.find((entry) => entry.id === id);
    const { tensor: stiffness, discretizationError } = stiffnessOf(method, inputs, {
      accuracy: 0.005,
    });
    expect(discretizationError).toBeLessThanOrEqual(0.005);
    const error = entryError(stiffnessToVoigt(stiffness), expected.C.flat());
    expect(error).toBeLessThan(discretizationError);
  });

  test.each(withTolerance('sunVaidya'))('reproduces $id', ({ inputs, expected }) => {
    const { tensor: stiffness } = stiffnessOf(method, inputs, { resolution: 32 });
    const { relative, poissonAbsolute } = tolerances.sunVaidya;
    expect(constantsError(stiffness, expected, ['E1', 'E2', 'G23'])).toBeLessThan(relative);
    const { nu12, nu23 } = stiffnessValues(stiffness);
    expect(Math.abs(nu12 - expected.nu12)).toBeLessThan(poissonAbsolute);
    expect(Math.abs(nu23 - expected.nu23)).toBeLessThan(poissonAbsolute);
  });

  test('converges as the square of the cell size', () => {
    const { inputs, expected } = entries.find(({ id }) => id === 'square-0.6');
    const [coarse, fine] = [20, 48].map((resolution) => {
      const { tensor: stiffness, values } = stiffnessOf(method, inputs, { resolution });
      const error = entryError(stiffnessToVoigt(stiffness), expected.C.flat());
      return { error, size: values.elements ** -0.5 };
    });
    const order = Math.log(coarse.error / fine.error) / Math.log(coarse.size / fine.size);
    expect(order).toBeGreaterThan(1.75);
    expect(order).toBeLessThan(2.25);
  });
});

describe("the paper's own rows", () => {
  function uniformStrain(fraction) {
    const [matrix, fibre] = sectionLaws(ELASTICITY, [RESIN, AS4]).map(({ tensor }) => tensor);
    const stiffness = combine(1 - fraction, matrix, fraction, fibre);
    const ruleOfMixtures = (1 - fraction) * RESIN.elasticity.E + fraction * AS4.elasticity.EL;
    stiffness[0] += ruleOfMixtures - 1 / invert(stiffness)[0];
    return stiffnessFromVoigt(stiffness);
  }

  test.each(withTolerance('exact'))(
    '$id is the plain mean of the phases',
    ({ inputs, expected }) => {
      expect(constantsError(uniformStrain(inputs.vf), expected)).toBeLessThan(
        tolerances.exact.relative,
      );
    },
  );

  test.each(withTolerance('paperRows'))('$id follow that mean', ({ inputs, expected }) => {
    for (const row of Object.values(expected)) {
      const error = constantsError(uniformStrain(inputs.vf), row);
      expect(error).toBeLessThan(tolerances.paperRows.relative);
    }
  });
});
