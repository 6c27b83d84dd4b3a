import { isotropicPart, isotropicStiffness } from '../materials/mandel.js';
import type { Matrix } from '../math/matrices.js';
import { type Inclusion, isEllipsoid, type Layer, NotApplicable } from './composite.js';
import { diluteConcentration } from './hill.js';
import { effectiveLaw, isElastic, isEmpty, type Law, responseOf, weigh } from './law.js';
import { equivalentShear, FIBRE, SPHERE } from './layered-shear.js';
import { isIsotropicTensor, sectionModuli, withSectionModuli } from './tensors.js';

/** The law of the plain particle that acts in `medium` exactly as the layered one does. */
export function equivalentLaw(inclusion: Inclusion, medium: Matrix): Law {
  const { layers, aspectRatio } = inclusion;
  if (layers.length === 1) {
    return layers[0].law;
  }
  const isFibre = aspectRatio === Infinity;
  if (!isEllipsoid(inclusion.shape) || !(isFibre || aspectRatio === 1)) {
    throw new NotApplicable('it takes coatings on spheres and fibres only');
  }
  if (!isFibre && ![medium, ...layers.map(({ law }) => law.tensor)].every(isIsotropicTensor)) {
    throw new NotApplicable('a layered sphere and the medium around it must be isotropic');
  }
  const law = assemblageLaw(layers, aspectRatio);
  if (!isElastic(law)) {
    return law;
  }
  const tensor = isFibre
    ? withFibreShear(law.tensor, layers, medium)
    : withSphereShear(law.tensor, layers, medium);
  return { tensor, thermal: law.thermal };
}

/**
 * Wraps each layer around those within it by the Mori-Tanaka formula. That is exact for every load
 * but shear across the axis (Hashin 1962; Hashin and Rosen 1964).
 */
export function assemblageLaw(layers: Layer[], aspectRatio: number): Law {
  const wrap = (inner: Layer, shell: Layer): Layer => {
    const share = inner.share + shell.share;
    if (isEmpty(shell.law)) {
      return { law: shell.law, share };
    }
    const concentration = diluteConcentration(inner.law.tensor, aspectRatio, shell.law.tensor);
    const law = effectiveLaw([
      weigh(inner.share, responseOf(inner.law, concentration)),
      weigh(shell.share, responseOf(shell.law)),
    ]);
    return { law, share };
  };
  return layers.filter(({ share }) => share > 0).reduce(wrap).law;
}

function withSphereShear(stiffness: Matrix, layers: Layer[], medium: Matrix): Matrix {
  const moduli = layers.map(({ law, share }) => ({ ...isotropicPart(law.tensor), share }));
  const shear = equivalentShear(SPHERE, moduli, isotropicPart(medium));
  return isotropicStiffness({ bulk: isotropicPart(stiffness).bulk, shear });
}

function withFibreShear(stiffness: Matrix, layers: Layer[], medium: Matrix): Matrix {
  const moduli = layers.map(({ law, share }) => ({ ...sectionModuli(law.tensor), share }));
  const shear = equivalentShear(FIBRE, moduli, sectionModuli(medium));
  return withSectionModuli(stiffness, { ...sectionModuli(stiffness), shear });
}
