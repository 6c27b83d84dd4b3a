// `mesh` and `solve` as a user runs them, checked by Gmsh, meshio and CalculiX.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tensorByCalculix } from '#test/support/calculix';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { hasPython, python, systemTool } from '#test/support/outside';
import { FIBRE, relativeError, stiffnessOfRow, TILT } from '../numerics/solvers/fem/support.js';

const VOLUME = 1.2;
const FRACTION = ((4 / 3) * Math.PI * 1.3 * 0.3 ** 3) / VOLUME;
const ELEMENTS = 2000;

/** A tilted spheroid through the box's faces, of a material that turns with it. */
function inputs() {
  const folder = scratchFolder();
  const particle = {
    shape: 'spheroid',
    center: [0.1, 0.2, 0.5],
    radius: 0.3,
    aspectRatio: 1.3,
    rotation: TILT,
  };
  const cell = writeInput(folder, 'cell.json', {
    format: 'rvesweep-cell/1',
    size: [1, 1.2, 1],
    particles: [particle],
  });
  const campaign = writeInput(folder, 'campaign.json', {
    name: 'deck',
    matrix: { E: 75e9, nu: 0.3 },
    particles: { material: FIBRE.elasticity },
    analysis: { type: 'elastic', solver: 'fem', resolution: ELEMENTS },
  });
  const mesh = async (name, ...options) => {
    const path = join(folder, name);
    const figures = await rvesweepJson([
      'mesh',
      cell,
      '-o',
      path,
      '--elements',
      `${ELEMENTS}`,
      ...options,
    ]);
    return { path, ...figures };
  };
  return { folder, cell, campaign, mesh };
}

describe.skipIf(!systemTool('ccx'))('CalculiX', () => {
  test('runs an exported deck unedited and gives our stiffness within 0.1 %', async () => {
    const { cell, campaign, mesh } = inputs();
    const deck = await mesh('cell.inp', '--campaign', campaign);
    const row = await rvesweepJson(['solve', campaign, '--cell', cell]);
    expect(row.elements).toBe(deck.elements);
    expect(relativeError(tensorByCalculix(deck.path), stiffnessOfRow(row))).toBeLessThan(1e-3);
  });
});

describe.skipIf(!systemTool('gmsh'))('Gmsh', () => {
  test.each(['1', '2'])(
    'finds positive Jacobians and the right volumes at order %s',
    async (order) => {
      const { folder, mesh } = inputs();
      const { path, nodes } = await mesh('cell.msh', '--order', order);
      // Gmsh measures volumes between the corners alone.
      const { meshedFraction } = await mesh('straight.vtu', '--order', '1');
      const script = `
      Merge "${path}";
      Plugin(AnalyseMeshQuality).JacobianDeterminant = 1;
      Plugin(AnalyseMeshQuality).DimensionOfElements = 3;
      Plugin(AnalyseMeshQuality).Run;
      Plugin(MeshVolume).Dimension = 3;
      Plugin(MeshVolume).PhysicalGroup = 8;
      Plugin(MeshVolume).Run;
      Printf("particles %g", View[PostProcessing.NbViews - 1].Max);`;
      const log = execFileSync('gmsh', [writeInput(folder, 'check.geo', script), '-nt', '1', '-'], {
        encoding: 'utf8',
        stdio: 'pipe',
      });
      expect(log).toContain(`${nodes} nodes`);
      expect(Number(log.match(/minJ += +(\S+),/)[1])).toBeGreaterThan(0);
      expect(Number(log.match(/particles (\S+)/)[1]) / VOLUME).toBeCloseTo(meshedFraction, 4);
    },
  );
});

describe.skipIf(!hasPython())('meshio', () => {
  test('reads the same mesh, groups and periodic pairs from every format', async () => {
    const { mesh } = inputs();
    const meshes = [await mesh('cell.msh'), await mesh('cell.vtu'), await mesh('cell.inp')];
    const script = `
import json, sys, meshio, numpy
msh, vtu, inp = meshes = [meshio.read(path) for path in sys.argv[1:]]
def positions(mesh):
    nodes = mesh.points[mesh.cells_dict['tetra10']].reshape(-1, 30).round(9)
    return nodes[numpy.lexsort(nodes.T)]
corners = vtu.points[vtu.cells_dict['tetra10'][:, :4]]
shifts = [msh.points[pairs[:, 0]] - msh.points[pairs[:, 1]] for *_, pairs in msh.gmsh_periodic]
print(json.dumps(dict(
    nodes=[len(mesh.points) for mesh in meshes],
    elements=len(corners),
    alike=[bool(numpy.allclose(positions(mesh), positions(vtu), rtol=0, atol=2e-9)) for mesh in [msh, inp]],
    positive=bool((numpy.linalg.det(corners[:, 1:] - corners[:, :1]) > 0).all()),
    groups=list(msh.field_data),
    inParticles=[len(msh.cell_sets_dict['particles_0']['tetra10']), int(vtu.cell_data['phase'][0].sum()),
                 len(inp.cell_sets_dict['PARTICLES_0']['tetra10'])],
    shifts=[(numpy.unique(shift.round(9) + 0.0, axis=0)).tolist() for shift in shifts],
    unpaired=[int((msh.points[:, axis] == 0).sum()) - len(shifts[axis]) for axis in range(3)],
)))`;
    const seen = JSON.parse(python(script, ...meshes.map(({ path }) => path)).trim());
    const [{ nodes, elements }] = meshes;
    expect(seen).toEqual({
      nodes: [nodes, nodes, nodes + 2],
      elements,
      alike: [true, true],
      positive: true,
      groups: ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax', 'matrix', 'particles_0'],
      inParticles: Array(3).fill(seen.inParticles[1]),
      shifts: [[[1, 0, 0]], [[0, 1.2, 0]], [[0, 0, 1]]],
      unpaired: [0, 0, 0],
    });
  });

  test('finds the stiffness as the mean of the stress fields', async () => {
    const { folder, cell, campaign } = inputs();
    const fields = join(folder, 'fields.vtu');
    const row = await rvesweepJson(['solve', campaign, '--cell', cell, '--fields', fields]);
    const script = `
import json, sys, meshio
data = {name: blocks[0] for name, blocks in meshio.read(sys.argv[1]).cell_data.items()}
mean = lambda name: (data['volume'] @ data[name] / ${VOLUME}).tolist()
print(json.dumps([[mean('stressUnderE' + load) for load in '11 22 33 23 13 12'.split()], mean('strainUnderE23')]))`;
    const [columns, strain] = JSON.parse(python(script, fields));
    expect(relativeError(columns.flat(), stiffnessOfRow(row))).toBeLessThan(1e-5);
    expect(strain).toEqual([0, 0, 0, 0.5, 0, 0].map((value) => expect.closeTo(value, 6)));
  });
});

test('a .vti holds the voxels, with the fraction of the cell', async () => {
  const { path, elements, meshedFraction } = await inputs().mesh('cell.vti');
  expect(elements / ELEMENTS).toBeCloseTo(1, 0);
  const extent = readFileSync(path, 'utf8').match(/WholeExtent="0 (\d+) 0 (\d+) 0 (\d+)"/);
  expect(extent[1] * extent[2] * extent[3]).toBe(elements);
  expect(meshedFraction).toBeCloseTo(FRACTION, 2);
});

test('too few elements draw a warning, and a mesh that keeps the shape', async () => {
  const { folder, cell } = inputs();
  const args = ['mesh', cell, '-o', 'cell.vtu', '--elements', '10', '--json'];
  const { stdout, stderr } = await rvesweep(args, { cwd: folder });
  expect(stderr).toContain('10 tetrahedra in all are too few');
  expect(JSON.parse(stdout).meshedFraction).toBeCloseTo(FRACTION, 2);
});

test.each([
  [['-o', 'cell.stl'], 'End its name in .msh, .inp, .vtu or .vti'],
  [['-o', 'cell.msh', '--order', '3'], 'from 1 to 2'],
  [['-o', 'cell.vti', '--elements', '1e9'], 'the limit is 512'],
  [['-o', 'cell.inp', '--point', '1'], 'need a --campaign'],
  [['-o', 'cell.inp', '--campaign', 'campaign.json', '--point', '1'], 'has no point 1'],
])('mesh %j is refused', async (args, message) => {
  const { folder, cell } = inputs();
  const { status, stderr } = await rvesweep(['mesh', cell, ...args], { cwd: folder });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(join(folder, args[1]))).toBe(false);
});
