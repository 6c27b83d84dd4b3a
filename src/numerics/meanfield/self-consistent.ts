// The medium in which the inclusions, which fill all space, strain on average as it does itself.

import { isElastic, type LinearLaw } from '#numerics/materials/linear-law';
import { isotropicPart, isotropicStiffness, type Moduli } from '#numerics/materials/mandel';
import { dot, type Matrix, symmetrize } from '#numerics/math/matrices';
import { findRoot } from '#numerics/math/roots';
import { sumOf } from '#numerics/math/scalars';
import { type Inclusion, isEllipsoid, NotApplicable } from './composite.js';
import { embed } from './embedding.js';
import { assemblageLaw, equivalentShear, SPHERE } from './layered.js';
import { effectiveLaw, emptyLike, responseOf } from './response.js';
import { isIsotropicTensor, relativeDistance } from './tensors.js';

const MAX_STEPS = 2000;
const SETTLED = 1e-12;

/** A medium this much softer than its phases has fallen apart: its voids percolate. */
const VANISHED = 1e-12;

/** The fractions of `inclusions` add up to 1: the matrix is among them, as grains or as shells. */
export function selfConsistent(inclusions: Inclusion[]): LinearLaw {
  const present = inclusions.filter(({ fraction }) => fraction > 0);
  const medium = present.every(isElasticSphere) ? solveForSpheres(present) : iterate(present);
  if (medium === undefined) {
    return emptyLike(present[0].layers[0].law);
  }
  return { tensor: medium, thermalStress: lawInMedium(present, medium).thermalStress };
}

/** `inclusion` with a shell of `matrix` that brings its fraction up to `fraction`. */
export function withShell(inclusion: Inclusion, matrix: LinearLaw, fraction: number): Inclusion {
  const inner = fraction === 0 ? 1 : inclusion.fraction / fraction;
  const layers = inclusion.layers.map(({ law, share }) => ({ law, share: share * inner }));
  return { ...inclusion, fraction, layers: [...layers, { law: matrix, share: 1 - inner }] };
}

function lawInMedium(inclusions: Inclusion[], medium: Matrix): LinearLaw {
  return effectiveLaw(inclusions.map((inclusion) => embed(inclusion, medium)));
}

/** Berryman's (1980) iteration, from the arithmetic mean downwards. It stays positive. */
function iterate(inclusions: Inclusion[]): Matrix | undefined {
  const means = inclusions.flatMap(({ layers, fraction, orientation }) =>
    layers.map(({ law, share }) => responseOf({ law, fraction: fraction * share, orientation })),
  );
  let medium = effectiveLaw(means).tensor;
  const floor = VANISHED ** 2 * dot(medium, medium);
  for (let step = 0; step < MAX_STEPS; step++) {
    const next = symmetrize(lawInMedium(inclusions, medium).tensor);
    if (dot(next, next) < floor) {
      return undefined;
    }
    if (relativeDistance(next, medium) < SETTLED) {
      return next;
    }
    medium = next;
  }
  throw new NotApplicable('its iteration does not settle, as happens near percolation');
}

function isElasticSphere({ shape, aspectRatio, layers }: Inclusion): boolean {
  const isPlain = ({ law }: { law: LinearLaw }) => isElastic(law) && isIsotropicTensor(law.tensor);
  return isEllipsoid(shape) && aspectRatio === 1 && layers.every(isPlain);
}

/** The bulk modulus follows from the shear modulus, which leaves one root to bracket. */
function solveForSpheres(inclusions: Inclusion[]): Matrix | undefined {
  const spheres = inclusions.map(({ fraction, layers }) => ({
    fraction,
    bulk: isotropicPart(assemblageLaw(layers, 1).tensor).bulk,
    layers: layers.map(({ law, share }) => ({ ...isotropicPart(law.tensor), share })),
  }));
  const mean = (term: (sphere: (typeof spheres)[number]) => number) =>
    sumOf(spheres, (sphere) => sphere.fraction * term(sphere));
  const mediumOf = (shear: number): Moduli => {
    const weight = ({ bulk }: { bulk: number }) => 1 / (bulk + (4 * shear) / 3);
    return { bulk: mean((sphere) => sphere.bulk * weight(sphere)) / mean(weight), shear };
  };
  const excessStrain = (shear: number) => {
    const medium = mediumOf(shear);
    return mean(({ layers }) => {
      const own = equivalentShear(SPHERE, layers, medium);
      return (shear - own) / (own + SPHERE.constraint(medium));
    });
  };
  const shears = spheres.flatMap(({ layers }) => layers.map(({ shear }) => shear));
  const softest = VANISHED * Math.min(...shears.filter((shear) => shear > 0));
  if (excessStrain(softest) >= 0) {
    return undefined;
  }
  return isotropicStiffness(mediumOf(findRoot(excessStrain, softest, 2 * Math.max(...shears))));
}
