// One small campaign for every generator, solver, analysis and model.

const MATRIX = { E: '3 GPa', nu: 0.35, cte: '60e-6 /K', conductivity: 0.2 };
const GLASS = { E: '72 GPa', nu: 0.22, cte: '5e-6 /K', conductivity: 1.1 };
const SIZING = { E: '10 GPa', nu: 0.3, cte: '30e-6 /K', conductivity: 0.05 };
const CARBON = {
  ...{ EL: '235 GPa', ET: '14 GPa', nuLT: 0.2, nuTT: 0.25, GLT: '28 GPa' },
  cte: { L: '-0.5e-6 /K', T: '10e-6 /K' },
  conductivity: { L: 9, T: 2 },
};
const METAL = {
  ...{ E: '70 GPa', nu: 0.33, cte: '23e-6 /K' },
  plasticity: { yieldStress: '200 MPa', h: '400 MPa', q: 0.4 },
};
const CRACKING = { ...MATRIX, damage: { max: 0.6, H: '2 /MPa' } };
const TERFENOL = {
  ...{ E: '110 GPa', nu: 0.3, cte: '12e-6 /K' },
  magnetostriction: {
    ...{ lambdaS: '1100 ppm', Ms: '638 kA/m', sigmaS: '200 MPa', chiM: 14 },
    ...{ beta: '-1.3e-6 /K', T0: '293 K', Tc: '656.3 K' },
  },
};

const SPHERES = { material: GLASS, count: 4, volumeFraction: 0.2, minGap: 0.02 };
const ONE_SPHERE = { material: GLASS, arrangement: 'sc', volumeFraction: 0.2 };
const FIBRES = { material: CARBON, shape: 'fibre', count: 3, volumeFraction: 0.4, minGap: 0.03 };
const FIBRE_ARRAY = { material: GLASS, shape: 'fibre', arrangement: 'square', volumeFraction: 0.4 };
const COATING = { thickness: 0.2, material: SIZING };

/** The file that the image cases name: a stepped ball and a pore in 8 × 8 × 8 voxels. */
export const SCAN = {
  file: 'scan.raw',
  labels: Uint8Array.from({ length: 512 }, (_, index) => {
    const [x, y, z] = [index % 8, (index >> 3) % 8, index >> 6];
    const isInBall = (x - 3) ** 2 + (y - 3.5) ** 2 + (z - 4) ** 2 < 7;
    return index === 0 ? 2 : Number(isInBall);
  }),
};
const SCANNED = {
  image: { file: SCAN.file, shape: [8, 8, 8], axes: 'zyx' },
  particles: [{ material: GLASS }, { material: 'void' }],
};

function cells(particles, rest = {}) {
  const family = { count: 6, volumeFraction: 0.15, ...particles };
  return { seed: 3, particles: family, analysis: 'none', ...rest };
}

function lattice(arrangement, shape) {
  return cells({ arrangement, shape, count: undefined });
}

function solved(analysis, particles, rest = {}) {
  return { seed: 5, matrix: MATRIX, particles, analysis, ...rest };
}

const elastic = (settings, ...rest) => solved({ type: 'elastic', ...settings }, ...rest);
const conduction = (settings, ...rest) => solved({ type: 'conduction', ...settings }, ...rest);

function loading(matrix, settings, particles, rest = {}) {
  return solved({ type: 'loading', ...settings }, particles, { matrix, ...rest });
}

function magnetostriction(settings) {
  const load = { field: { h1: '100 kA/m' }, stress: { s11: '-8 MPa' }, steps: 2 };
  const particles = { ...FIBRE_ARRAY, material: TERFENOL };
  return solved({ type: 'magnetostriction', load, ...settings }, particles);
}

function modelled(model, particles = SPHERES) {
  return elastic({}, particles, { models: [model] });
}

const PULL = { strain: { e11: '1%' }, others: 'free', steps: 3 };
const COOL = { temperatureChange: '-100 K', others: 'free', steps: 1 };
const SPHEROIDS = { ...SPHERES, shape: 'spheroid', aspectRatio: 3 };

/** These follow `CELLS_VERSION`. */
export const CELLS = {
  rsa: cells({ arrangement: 'rsa' }),
  compaction: cells({ arrangement: 'compaction', volumeFraction: 0.5 }),
  random: cells({ volumeFraction: 0.4 }),
  sc: lattice('sc'),
  bcc: lattice('bcc'),
  fcc: lattice('fcc'),
  square: lattice('square', 'fibre'),
  hexagonal: lattice('hexagonal', 'fibre'),
  'centred-square': lattice('centred-square', 'fibre'),
  spheroid: cells({ shape: 'spheroid', aspectRatio: { min: 0.5, max: 2 } }),
  cylinder: cells({ shape: 'cylinder', orientation: 'planar' }),
  fibre: cells({ shape: 'fibre', volumeFraction: 0.6 }),
  'drilled-sphere': cells({ shape: 'drilled-sphere' }),
  'drilled-spheroid': cells({ shape: 'drilled-spheroid', boreAxis: 'transverse' }),
  'crossed-spheroids': cells({ shape: 'crossed-spheroids', volumeFraction: 0.08 }),
  'orientation tensor': cells({ shape: 'spheroid', orientation: { tensor: [0.6, 0.3, 0.1] } }),
  'lognormal sizes': cells({ sizeDistribution: { lognormal: 0.3 }, boundaryGap: 0.01 }),
  'coatings, similar rule': cells(
    { shape: 'spheroid', coating: { thickness: 0.1 } },
    { cell: { size: [2, 1.5, 1], coatingRule: 'similar' } },
  ),
  profile: cells({ count: 20, volumeFraction: 0.1, profile: 'linear' }),
  rejection: cells({}, { filter: { packingRatio: { target: 0.15, tolerance: 0.005 } } }),
  steering: cells({}, { filter: { method: 'steer', packingRatio: { target: 0.25 } } }),
};

/** These follow `NUMERICS_VERSION`, and are solved. */
export const SOLVES = {
  'voxel, elastic': elastic({ accuracy: '2%', phaseStress: true }, SPHERES),
  'voxel, elastic, one grid': elastic({ resolution: 12 }, [
    { ...SPHEROIDS, material: CARBON, volumeFraction: 0.08, coating: COATING },
    { material: 'void', count: 2, volumeFraction: 0.03, minGap: 0.02 },
  ]),
  'voxel, elastic, at the cap': elastic({ accuracy: '0.05%', maxResolution: 24 }, SPHERES),
  'voxel, elastic, fibres': elastic({ accuracy: '1%' }, FIBRES),
  'voxel, elastic, image': elastic({ accuracy: '2%' }, undefined, SCANNED),
  'voxel, conduction': conduction({ accuracy: '1%' }, { ...SPHERES, coating: COATING }),
  'voxel, conduction, image': conduction({ maxResolution: 32 }, undefined, SCANNED),
  'fem, elastic': elastic({ solver: 'fem', accuracy: '2%', phaseStress: true }, ONE_SPHERE),
  'fem, conduction': conduction({ solver: 'fem', accuracy: '0.1%' }, ONE_SPHERE),
  'fem, conduction, one mesh': conduction({ solver: 'fem', resolution: 2000 }, SPHERES),
  'fem, elastic, section': elastic({ solver: 'fem', phaseStress: true }, FIBRES),
  'fem, conduction, section': conduction({ solver: 'fem' }, FIBRES),
  'fvdam, elastic': elastic({ solver: 'fvdam' }, { ...FIBRE_ARRAY, coating: COATING }),
  'fvdam, conduction': conduction({ solver: 'fvdam', resolution: 12 }, FIBRES),
  'rpim, elastic': elastic({ solver: 'rpim', resolution: 10 }, FIBRE_ARRAY),
  'rpim, conduction': conduction({ solver: 'rpim', accuracy: '2%' }, FIBRE_ARRAY),
  dilute: solved({ type: 'dilute', accuracy: '5%' }, { material: GLASS, shape: 'spheroid' }),
  'loading, plasticity': loading(METAL, { maxResolution: 8, load: [COOL, PULL] }, ONE_SPHERE),
  'loading, damage': loading(CRACKING, { resolution: 8, load: PULL }, SPHERES),
  'loading, both laws, fibres': loading(
    CRACKING,
    { accuracy: '5%', maxResolution: 16, load: { strain: { e22: '1%' }, steps: 3 } },
    { ...FIBRE_ARRAY, material: METAL },
  ),
  'loading, image': loading(METAL, { load: PULL }, undefined, SCANNED),
  graded: solved(
    {
      ...{ type: 'graded', profile: 'linear', layers: 10 },
      load: { stress: { s33: '400 MPa' }, temperatureChange: '-20 K', steps: 4 },
    },
    { material: GLASS, volumeFraction: 0.2 },
    { matrix: METAL },
  ),
  'magnetostriction, fvdam': magnetostriction({ accuracy: '3%' }),
  'magnetostriction, fem': magnetostriction({ solver: 'fem', resolution: 8 }),
  'magnetostriction, rpim': magnetostriction({ solver: 'rpim', resolution: 8 }),
};

/** These follow `NUMERICS_VERSION`, and are estimated at a packing ratio of 0.2. */
export const MODELS = {
  voigt: modelled('voigt'),
  reuss: modelled('reuss'),
  'hashin-shtrikman': modelled('hashin-shtrikman'),
  dilute: modelled('dilute', SPHEROIDS),
  'mori-tanaka': modelled('mori-tanaka', {
    ...SPHEROIDS,
    material: CARBON,
    orientation: { tensor: [0.6, 0.3, 0.1] },
  }),
  'reverse-mori-tanaka': modelled('reverse-mori-tanaka'),
  'mean-mori-tanaka': modelled('mean-mori-tanaka'),
  'self-consistent': modelled('self-consistent', SPHEROIDS),
  'generalized-self-consistent': modelled('generalized-self-consistent', {
    ...SPHERES,
    coating: COATING,
  }),
  'replacement-mori-tanaka': modelled('replacement-mori-tanaka', SPHEROIDS),
  mrp: modelled('mrp'),
  'mrp-gsc': modelled('mrp-gsc'),
  'rule-of-mixtures': modelled('rule-of-mixtures', FIBRES),
  'halpin-tsai': modelled('halpin-tsai', FIBRES),
};
