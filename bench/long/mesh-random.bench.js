// 2,000 random cells over all shapes. `node bench/long/mesh-random.bench.js 17 40` takes the seeds
// from 17 to 40, and one number takes that seed alone.

import { messageOf } from '#errors';
import { solidFraction } from '#numerics/geometry/form';
import { estimateElements, searchMesh } from '#numerics/mesh/tetra/mesher';
import { report, timed } from '../measure.js';
import { randomCase } from '../mesh-cases.js';

const POOR_SHAPE_FACTOR = 1e-4;

const given = process.argv.slice(2).map(Number);
const [first, last = first] = given.length > 0 ? given : [1, 2000];
if (!(Number.isInteger(first) && Number.isInteger(last) && first <= last)) {
  console.error('Give one seed, or the first and the last.');
  process.exit(2);
}

/** The mesher returns only what its validator has passed, so an invalid mesh shows as an error. */
function meshSeed(seed) {
  const { cell, options } = randomCase(seed);
  const { shape } = cell.particles[0];
  try {
    const { value, seconds } = timed(() => searchMesh(cell, options));
    const { mesh, tries } = value;
    const fractionError = Math.abs(mesh.quality.meshedFraction / solidFraction(cell) - 1);
    const overEstimate = mesh.quality.elements / estimateElements(cell, options);
    if (tries > 1) {
      const least = mesh.quality.minShapeFactor.toExponential(1);
      console.log(`seed ${seed} (${shape}): ${tries} tries, least shape factor ${least}`);
    }
    return { ...mesh.quality, shape, options, tries, seconds, fractionError, overEstimate };
  } catch (error) {
    console.log(`seed ${seed} (${shape}) FAILED: ${messageOf(error)}`);
    return undefined;
  }
}

const results = [];
for (let seed = first; seed <= last; seed++) {
  results.push(meshSeed(seed));
  if (seed % 200 === 0) {
    console.log(`meshed up to seed ${seed}`);
  }
}
const meshed = results.filter((result) => result !== undefined);

const sum = (rows, name) => rows.reduce((total, row) => total + row[name], 0);

function quantile(rows, name, share) {
  const values = rows.map((row) => row[name]).sort((a, b) => a - b);
  return values[Math.round(share * (values.length - 1))];
}

/** Volumes are judged on curved elements of the default size. */
function summaryOf(rows) {
  const usual = rows.filter(
    ({ options }) => !(options.order === 1 || options.elements || options.surfaceError),
  );
  return {
    cells: rows.length,
    'first try': rows.filter(({ tries }) => tries === 1).length,
    'most tries': quantile(rows, 'tries', 1),
    'mean η': Number((sum(rows, 'meanShapeFactor') / rows.length).toFixed(2)),
    'cells with η < 1e-4': rows.filter((row) => row.minShapeFactor < POOR_SHAPE_FACTOR).length,
    'least η': Number(quantile(rows, 'minShapeFactor', 0).toPrecision(2)),
    'volume error %, median': Number((100 * quantile(usual, 'fractionError', 0.5)).toFixed(2)),
    worst: Number((100 * quantile(usual, 'fractionError', 1)).toFixed(2)),
  };
}

report(`cells without a valid mesh, of ${results.length}`, results.length - meshed.length, '', {
  atMost: 0,
});
if (meshed.length > 0) {
  const shapes = [...new Set(meshed.map(({ shape }) => shape))].sort();
  const rows = shapes.map((name) => [
    name,
    summaryOf(meshed.filter(({ shape }) => shape === name)),
  ]);
  console.table({ ...Object.fromEntries(rows), all: summaryOf(meshed) });
  report('elements, mean', sum(meshed, 'elements') / meshed.length);
  report('elements over their estimate, 5th percentile', quantile(meshed, 'overEstimate', 0.05));
  report('elements over their estimate, 95th percentile', quantile(meshed, 'overEstimate', 0.95));
  report('time', sum(meshed, 'seconds'), 's');
}
