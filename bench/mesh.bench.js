// Table 1 of Schneider et al. (2016), and Gmsh on the same cells. Gmsh gets 60 CPU seconds a cell;
// `node bench/mesh.bench.js 600` gives it 600, and 0 leaves it out.

import { meshTetrahedra } from '#numerics/mesh/tetra/mesher';
import { findOnPath } from '#test/support/outside';
import { report, timed } from './measure.js';
import { table1Cell } from './mesh-cases.js';
import { meshWithGmsh } from './mesh-gmsh.js';

const FRACTION = 0.2;
const TARGETS = [
  { count: 10, elements: 38_000, seconds: 5 },
  { count: 50, elements: 185_000, seconds: 15 },
  { count: 150, elements: 550_000, seconds: 45 },
];
const gmshSeconds = Number(process.argv[2] ?? 60);

function reportMesh(name, { quality, seconds }, targets = {}) {
  const fractionError = 100 * Math.abs(quality.meshedFraction / FRACTION - 1);
  report(name, seconds, 's', targets.seconds);
  report('  elements', quality.elements, '', targets.elements);
  report('  mean shape factor', quality.meanShapeFactor, '', targets.mean);
  report('  least shape factor', quality.minShapeFactor, '', targets.least);
  report('  least dihedral angle', quality.minDihedral, '°');
  report('  error of the meshed fraction', fractionError, '%', targets.fraction);
}

for (const { count, elements, seconds: allowed } of TARGETS) {
  const cell = table1Cell(count);
  const { value, seconds } = timed(() => meshTetrahedra(cell));
  reportMesh(
    `${count} spheroids, curved and validated`,
    { quality: value.quality, seconds },
    {
      seconds: { atMost: allowed },
      elements: { atMost: elements },
      mean: { atLeast: 0.6 },
      least: { atLeast: 1e-4 },
      fraction: { atMost: 0.3 },
    },
  );
  report('  mid-edge nodes held back', 100 * value.quality.heldBackShare, '%');
}
report('peak memory', process.resourceUsage().maxRSS / 1024, 'MB');

if (findOnPath('gmsh') === undefined) {
  console.log('Gmsh is not installed, so it is not compared.');
} else if (gmshSeconds > 0) {
  for (const { count } of TARGETS) {
    const result = meshWithGmsh(table1Cell(count), gmshSeconds);
    const name = `${count} spheroids by Gmsh, straight`;
    if (result.quality === undefined) {
      console.log(`${name}: no tetrahedra`);
    } else {
      reportMesh(name, result);
    }
    for (const error of result.errors.slice(0, 3)) {
      console.log(`  error: ${error}`);
    }
  }
}
