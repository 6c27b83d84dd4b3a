// Meshes a unit cube of spheroids with Gmsh's OpenCASCADE kernel, periodically, for comparison.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Solid } from '#numerics/geometry/solid';
import { measureQuality } from '#numerics/mesh/tetra/quality';

/** In short semi-axes, and per circle: these give about as many elements as the paper has. */
const LARGEST_SIZE = 1.2;
const EDGES_PER_CIRCLE = 8;
const TETRAHEDRON = 4;

/** The quality of Gmsh's 4-node mesh if it makes one, its CPU seconds, and its errors. */
export function meshWithGmsh(cell, mostSeconds) {
  const folder = mkdtempSync(join(tmpdir(), 'rvesweep-gmsh-'));
  try {
    writeFileSync(join(folder, 'cell.geo'), scriptOf(cell));
    const command = `ulimit -t ${mostSeconds}; exec gmsh -3 -nt 1 -format msh2 cell.geo`;
    const run = spawnSync('sh', ['-c', command], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const errors = [...run.stderr.matchAll(/Error\s*: (.*)/g)].map(([, message]) => message);
    if (!existsSync(join(folder, 'cell.msh'))) {
      const isTimeUp = run.signal === 'SIGKILL' || run.signal === 'SIGXCPU';
      return { errors: isTimeUp ? [`no mesh in ${mostSeconds} s`] : [run.stderr] };
    }
    const seconds = Number(run.stdout.match(/From start: .*CPU ([\d.]+)s/)[1]);
    const grid = gridOf(readFileSync(join(folder, 'cell.msh'), 'utf8'));
    return { quality: grid && measureQuality(grid), seconds, errors };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function scriptOf({ particles }) {
  const images = particles.flatMap(imagesOf);
  return [
    'SetFactory("OpenCASCADE");',
    'Geometry.OCCBoundsUseStl = 1;',
    'Box(1) = {0, 0, 0, 1, 1, 1};',
    ...images.map((image, index) => spheroid(image, index + 2)),
    `inside() = BooleanIntersection{ Volume{2:${images.length + 1}}; Delete; }{ Volume{1}; };`,
    'BooleanFragments{ Volume{1}; Delete; }{ Volume{inside()}; Delete; }',
    ...[0, 1, 2].map(periodicFaces),
    `Mesh.MeshSizeMax = ${LARGEST_SIZE * particles[0].radius};`,
    `Mesh.MeshSizeFromCurvature = ${EDGES_PER_CIRCLE};`,
    '',
  ].join('\n');
}

/** The periodic copies whose bounding boxes reach into the cube. */
function imagesOf(particle) {
  const { halfExtents } = new Solid(particle);
  const [xs, ys, zs] = particle.center.map((middle, axis) =>
    [middle - 1, middle, middle + 1].filter((at) => Math.abs(at - 0.5) < 0.5 + halfExtents[axis]),
  );
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => ({ ...particle, center: [x, y, z] }))));
}

/** Stretched along z, where the sphere has its poles, then turned to the particle's axis. */
function spheroid(particle, tag) {
  const { rotation } = new Solid(particle);
  const [x, y, z] = [rotation[0], rotation[3], rotation[6]];
  return `Sphere(${tag}) = {0, 0, 0, ${particle.radius}};
Dilate {{0, 0, 0}, {1, 1, ${particle.aspectRatio}}} { Volume{${tag}}; }
Rotate {{${-y}, ${x}, 0}, {0, 0, 0}, ${Math.acos(z)}} { Volume{${tag}}; }
Translate {${particle.center}} { Volume{${tag}}; }`;
}

/** Pairs each surface of a near face with the one on the far face that has its bounding box. */
function periodicFaces(axis) {
  const shift = [0, 1, 2].map((other) => Number(other === axis));
  const slabAt = (level) => [
    ...shift.map((isNormal) => (isNormal ? level : 0) - 1e-4),
    ...shift.map((isNormal) => (isNormal ? level : 1) + 1e-4),
  ];
  const mismatch = [0, 1, 2, 3, 4, 5].map((k) => `Fabs(b(${k}) - a(${k}) - ${shift[k % 3]})`);
  return `near() = Surface In BoundingBox{${slabAt(0)}};
far() = Surface In BoundingBox{${slabAt(1)}};
For i In {0:#near() - 1}
  a() = BoundingBox Surface{near(i)};
  least = 10;
  For j In {0:#far() - 1}
    b() = BoundingBox Surface{far(j)};
    mismatch = ${mismatch.join(' + ')};
    If (mismatch < least)
      least = mismatch;
      partner = far(j);
    EndIf
  EndFor
  Periodic Surface{partner} = {near(i)} Translate{${shift}};
EndFor`;
}

/** From MSH 2. The volume with the most elements is the matrix. */
function gridOf(text) {
  const rowsOf = (name) =>
    text
      .slice(text.indexOf(`$${name}`), text.indexOf(`$End${name}`))
      .split('\n')
      .slice(2, -1)
      .map((line) => line.split(' ').map(Number));
  const nodes = rowsOf('Nodes');
  const tets = rowsOf('Elements').filter(([, type]) => type === TETRAHEDRON);
  if (tets.length === 0) {
    return undefined;
  }
  const volumes = tets.map((row) => row[4]);
  const counts = new Map();
  for (const volume of volumes) {
    counts.set(volume, (counts.get(volume) ?? 0) + 1);
  }
  const [[matrix]] = [...counts].sort((a, b) => b[1] - a[1]);
  return {
    size: [1, 1, 1],
    order: 1,
    coordinates: nodes.flatMap((row) => row.slice(1)),
    masters: nodes.map((_, node) => node),
    elements: tets.flatMap((row) => row.slice(-4).map((node) => node - 1)),
    phases: volumes.map((volume) => Number(volume !== matrix)),
  };
}
