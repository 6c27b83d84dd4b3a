import { join } from 'node:path';
import { writeTables } from '#formats/tables/write';
import { stiffnessToVoigt } from '#numerics/materials/mandel';
import { stiffnessOf } from '#numerics/materials/properties';
import { floatColumn, integerColumn } from '#table';
import { rvesweep, scratchFolder } from '#test/support/cli';
import { FIBRE, TILT } from '../numerics/solvers/fem/support.js';

export const NAME = 'glass, 30%';
export const stiffness = stiffnessToVoigt(stiffnessOf(FIBRE, TILT));

/** A store whose summary has a stiffness at point 0, a conductivity at 1, and nothing at 2. */
export async function storeWithSummary() {
  const nameOf = (at) => `c${Math.floor(at / 6) + 1}${(at % 6) + 1}`;
  const upper = [...stiffness.keys()].filter((at) => at % 6 >= Math.floor(at / 6));
  const means = [
    {
      ...Object.fromEntries(upper.map((at) => [nameOf(at), stiffness[at]])),
      ...{ cte11: 1, cte22: 2, cte33: 3, cte23: 0.4, cte13: 0.5, cte12: 0.6 },
    },
    { k11: 11, k22: 22, k33: 33, k23: 2.3, k13: 1.3, k12: 1.2 },
    {},
  ].map((row) => Object.entries(row).map(([name, value]) => [`${name}Mean`, value]));
  const columns = [
    ...['point', 'n'].map((name) => integerColumn(name, '')),
    ...means.flat().map(([name]) => floatColumn(name, 'Pa', '')),
  ];
  const rows = means.map((row, point) => ({
    point,
    n: point < 2 ? 5 : 0,
    ...Object.fromEntries(row),
  }));
  const store = scratchFolder();
  await writeTables([{ path: join(store, NAME, 'summary.arrow'), format: 'arrow' }], {
    columns,
    metadata: {},
    rows: [rows],
  });
  return (...args) => rvesweep(['card', ...args, '--store', store]);
}
