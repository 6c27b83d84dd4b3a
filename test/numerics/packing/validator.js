// Measures a cell by brute force, from the definitions alone. It imports nothing from src/, so
// that it can judge the generators. The benchmarks use it too, so it is plain JavaScript.

const DEFAULT_ASPECT = {
  spheroid: 2,
  'crossed-spheroids': 2,
  'drilled-spheroid': 2 / 3,
  cylinder: 2,
};
const BALL = (4 * Math.PI) / 3;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const SECTIONS = 58;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const scaled = (factor, a) => [factor * a[0], factor * a[1], factor * a[2]];
const unit = (a) => scaled(1 / Math.sqrt(dot(a, a)), a);
const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** A vector of the particle's frame, in the cell's. */
export function turned({ rotation = [1, 0, 0, 0] }, vector) {
  const [w, ...imaginary] = rotation;
  const once = cross(imaginary, vector);
  const twice = cross(imaginary, once);
  return vector.map((value, k) => value + 2 * w * once[k] + 2 * twice[k]);
}

function aspectOf({ shape, aspectRatio }) {
  return aspectRatio ?? DEFAULT_ASPECT[shape] ?? 1;
}

/** Without any coating. `length` is that of a fibre. */
export function solidVolume(particle, length) {
  const { shape, radius, boreRatio, boreAxis } = particle;
  const aspect = aspectOf(particle);
  const bore = boreRatio ?? (shape === 'drilled-sphere' ? 1 / 3 : 1 / 8);
  const volumes = {
    sphere: () => BALL,
    spheroid: () => BALL * aspect,
    cylinder: () => 2 * Math.PI * aspect,
    fibre: () => (Math.PI * length) / radius,
    'drilled-sphere': () => BALL * (3 * (1 - bore ** 2) ** 1.5 - 2) + 8 * Math.SQRT2 * bore ** 3,
    'crossed-spheroids': () => 8 * aspect * Math.atan(aspect ** 2 / Math.sqrt(1 + 2 * aspect ** 2)),
    'drilled-spheroid': () =>
      boreAxis === 'transverse'
        ? BALL * aspect - crossBoreVolume(aspect, bore)
        : BALL * aspect * (1 - bore ** 2) ** 1.5,
  };
  return volumes[shape]() * radius ** 3;
}

/** Slices across the axis: each is a disc, of which the bore takes a band. */
function crossBoreVolume(aspect, bore) {
  const slices = 400;
  let volume = 0;
  for (let slice = 0; slice < slices; slice++) {
    const angle = (Math.PI * (slice + 0.5)) / slices;
    const halfBand = bore * Math.sin(angle);
    const discSquared = 1 - ((bore * Math.cos(angle)) / aspect) ** 2;
    const band =
      2 * halfBand * Math.sqrt(discSquared - halfBand ** 2) +
      2 * discSquared * Math.asin(halfBand / Math.sqrt(discSquared));
    volume += (band * halfBand * Math.PI) / slices;
  }
  return volume;
}

/** The convex parts of a particle, with its coating and without its bores. */
export function partsOf(particle) {
  const { shape, radius, coatingRatio = 0 } = particle;
  const across = radius * (1 + coatingRatio);
  const along = shape === 'fibre' ? 0 : radius * (aspectOf(particle) + coatingRatio);
  const isCylinder = shape === 'cylinder' || shape === 'fibre';
  const reach = isCylinder ? Math.hypot(along, across) : Math.max(along, across);
  const ownAxes = shape === 'crossed-spheroids' ? [0, 1, 2] : [0];
  return ownAxes.map((own) => {
    const ownAxis = [0, 1, 2].map((k) => (k === own ? 1 : 0));
    const axis = turned(particle, ownAxis);
    return { isCylinder, isFibre: shape === 'fibre', along, across, reach, axis };
  });
}

/** The largest product of (x, y, z) with a point of the part. */
export function support({ isCylinder, along, across, axis }, x, y, z) {
  const parallel = axis[0] * x + axis[1] * y + axis[2] * z;
  const restX = x - parallel * axis[0];
  const restY = y - parallel * axis[1];
  const restZ = z - parallel * axis[2];
  const restSquared = restX * restX + restY * restY + restZ * restZ;
  return isCylinder
    ? along * Math.abs(parallel) + across * Math.sqrt(restSquared)
    : Math.sqrt(along * along * parallel * parallel + across * across * restSquared);
}

/** Where a convex function is least on [−range, range], by golden sections. */
function argMin(convex, range) {
  let low = -range;
  let high = range;
  let left = high - GOLDEN * (high - low);
  let right = low + GOLDEN * (high - low);
  let atLeft = convex(left);
  let atRight = convex(right);
  for (let section = 0; section < SECTIONS && range > 0; section++) {
    if (atLeft < atRight) {
      high = right;
      right = left;
      atRight = atLeft;
      left = high - GOLDEN * (high - low);
      atLeft = convex(left);
    } else {
      low = left;
      left = right;
      atLeft = atRight;
      right = low + GOLDEN * (high - low);
      atRight = convex(right);
    }
  }
  return left;
}

/**
 * The widest slab that fits between two parts, which is their distance; 0 or less if they overlap.
 * Every value is that of a real slab, so it never overstates. It may stop early above `enough`.
 */
function partGap(first, second, offset, enough = Infinity) {
  const slab = (n) => dot(n, offset) - support(first, ...n) - support(second, ...n);
  if (dot(offset, offset) === 0) {
    return -first.across;
  }
  const towards = unit(offset);
  const isFlat = first.isFibre || second.isFibre;
  const isRound = (part) => part.isFibre || (!part.isCylinder && part.along === part.across);
  // Two slender parts are nearly always kept apart by a slab along both their axes.
  const skew = cross(first.axis, second.axis);
  const lean = isFlat ? 0 : dot(skew, offset);
  let gap = Math.max(slab(towards), lean === 0 ? -Infinity : slab(unit(scaled(lean, skew))));
  if (gap >= enough || (isRound(first) && isRound(second))) {
    return gap;
  }
  // Over the normals n = towards + s·u + t·v, the two supports plus gap·|n| are convex in s and t.
  const u = unit(cross(towards, isFlat || Math.abs(towards[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]));
  const v = cross(towards, u);
  const thinnest = (part) => Math.min(part.along || part.across, part.across);
  const range = (first.reach + second.reach) / (thinnest(first) + thinnest(second)) + 1;
  for (let round = 0; round < 20 && gap < enough; round++) {
    const margin = Math.max(gap, 0);
    const needed = (s, t) => {
      const x = towards[0] + s * u[0] + t * v[0];
      const y = towards[1] + s * u[1] + t * v[1];
      const z = towards[2] + s * u[2] + t * v[2];
      const length = Math.sqrt(x * x + y * y + z * z);
      return support(first, x, y, z) + support(second, x, y, z) + margin * length;
    };
    const bestT = (s) => argMin((t) => needed(s, t), isFlat ? 0 : range);
    const s = argMin((each) => needed(each, bestT(each)), range);
    const t = bestT(s);
    const wider = slab(unit(towards.map((value, k) => value + s * u[k] + t * v[k])));
    gap = Math.max(gap, wider);
    if (wider <= margin + 1e-11 * first.reach) {
      break;
    }
  }
  return gap;
}

/** The least distance from any part of one particle to any image of the other, up to `enough`. */
function periodicGap(first, second, size, enough) {
  const isFlat = first.parts[0].isFibre || second.parts[0].isFibre;
  const reaches = first.parts[0].reach + second.parts[0].reach;
  const range = reaches + enough;
  const dx = isFlat ? 0 : second.center[0] - first.center[0];
  const dy = second.center[1] - first.center[1];
  const dz = second.center[2] - first.center[2];
  const rangeX = isFlat ? 0 : range;
  let least = enough;
  for (let i = Math.ceil((-rangeX - dx) / size[0]); dx + i * size[0] <= rangeX; i++) {
    for (let j = Math.ceil((-range - dy) / size[1]); dy + j * size[1] <= range; j++) {
      for (let k = Math.ceil((-range - dz) / size[2]); dz + k * size[2] <= range; k++) {
        const offset = [dx + i * size[0], dy + j * size[1], dz + k * size[2]];
        const isItself = first === second && i === 0 && j === 0 && k === 0;
        if (!isItself && Math.sqrt(dot(offset, offset)) - reaches < least) {
          least = Math.min(least, gapBetween(first.parts, second.parts, offset, least));
        }
      }
    }
  }
  return least;
}

/** The least `partGap` between two lists of parts. */
export function gapBetween(firstParts, secondParts, offset, enough = Infinity) {
  let least = enough;
  for (const first of firstParts) {
    for (const second of secondParts) {
      least = Math.min(least, partGap(first, second, offset, least));
    }
  }
  return least;
}

function withParts(particles) {
  return particles.map((particle) => ({ center: particle.center, parts: partsOf(particle) }));
}

/** The least distance between any two surfaces, or `enough`; over the shortest edge. */
export function leastGap({ size, particles }, enough = 1) {
  const placed = withParts(particles);
  const edge = Math.min(...size);
  let least = enough * edge;
  for (let first = 0; first < placed.length; first++) {
    for (let second = 0; second <= first && least > 0; second++) {
      least = periodicGap(placed[first], placed[second], size, least);
    }
  }
  return least / edge;
}

/** Each particle's distance to its nearest neighbour, in the cell's unit. */
export function nearestGaps({ size, particles }) {
  const placed = withParts(particles);
  return placed.map((first) => {
    // Near centres first, so that most pairs are ruled out by their bounding balls.
    const apart = ({ center }) =>
      Math.hypot(...center.map((at, k) => offBy(at - first.center[k], size[k]))) || Infinity;
    const nearestFirst = placed.map((other) => ({ other, distance: apart(other) }));
    nearestFirst.sort((a, b) => a.distance - b.distance);
    const bound = Math.max(...size);
    return nearestFirst.reduce((least, { other }) => periodicGap(first, other, size, least), bound);
  });
}

/** The distance from a coordinate to the nearest whole number of edges. */
export function offBy(coordinate, edge) {
  return Math.abs(coordinate - edge * Math.round(coordinate / edge));
}

export function solidFraction({ size, particles }) {
  const volume = particles.reduce((sum, particle) => sum + solidVolume(particle, size[0]), 0);
  return volume / (size[0] * size[1] * size[2]);
}

/** The mean of u⊗u over the particles' axes, weighted by volume, as three rows. */
export function orientationTensor({ size, particles }) {
  const weights = particles.map((particle) => solidVolume(particle, size[0]));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const axes = particles.map((particle) => turned(particle, [1, 0, 0]));
  const mean = (i, j) => axes.reduce((sum, u, k) => sum + weights[k] * u[i] * u[j], 0) / total;
  return [0, 1, 2].map((i) => [0, 1, 2].map((j) => mean(i, j)));
}

/** The largest difference between the cell's orientation tensor and a diagonal one. */
export function tensorError(cell, diagonal) {
  const errors = orientationTensor(cell).flatMap((row, i) =>
    row.map((value, j) => Math.abs(value - (i === j ? diagonal[i] : 0))),
  );
  return Math.max(...errors);
}

/** All that is wrong with a cell that was made from this resolved recipe. */
export function faultsOf(cell, { families, minGap }) {
  const faults = [];
  const gap = leastGap(cell, minGap + 1e-9);
  if (!(gap > 0 && gap >= minGap)) {
    faults.push(`the least gap is ${gap}, not ${minGap}`);
  }
  const isInside = ({ center }) => center.every((at, k) => at >= 0 && at <= cell.size[k]);
  if (!cell.particles.every(isInside)) {
    faults.push('a centre lies outside the box');
  }
  families.forEach(({ count, volumeFraction, orientation }, index) => {
    const particles = cell.particles.filter(({ family = 0 }) => family === index);
    const members = { size: cell.size, particles };
    if (particles.length !== (volumeFraction > 0 ? count : 0)) {
      faults.push(`family ${index} has ${particles.length} particles, not ${count}`);
    }
    if (!(Math.abs(solidFraction(members) - volumeFraction) <= 1e-9 * volumeFraction)) {
      faults.push(`family ${index} fills ${solidFraction(members)}, not ${volumeFraction}`);
    }
    const tensor = orientation === 'aligned' ? [1, 0, 0] : orientation.tensor;
    if (tensor && particles.length > 0 && !(tensorError(members, tensor) <= 0.01)) {
      faults.push(`family ${index} misses its tensor by ${tensorError(members, tensor)}`);
    }
    const leavesPlane = (particle) => Math.abs(turned(particle, [1, 0, 0])[2]) > 1e-9;
    if (orientation === 'planar' && particles.some(leavesPlane)) {
      faults.push(`family ${index} leaves the x-y plane`);
    }
  });
  return faults;
}
