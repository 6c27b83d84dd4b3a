// A point of a campaign as the mean-field schemes see it.

import type { Form } from '#numerics/geometry/cell';
import { formVolume, proportionsOf, volumeScale, withCoating } from '#numerics/geometry/form';
import { linearLawOf, type Physics } from '#numerics/materials/linear-law';
import type { Phases } from '#numerics/materials/material';
import type { Matrix } from '#numerics/math/matrices';
import { gaussLegendre } from '#numerics/math/quadrature';
import { sum } from '#numerics/math/scalars';
import { angularGaussianMoments } from '#numerics/meanfield/angular-gaussian';
import {
  type Composite,
  type Inclusion,
  type InclusionLayer,
  matrixFraction,
  NotApplicable,
} from '#numerics/meanfield/composite';
import { ISOTROPIC_MOMENTS, type OrientationMoments } from '#numerics/meanfield/orientation';
import { formAt } from '#numerics/packing/recipe/population';
import type { FamilyRecipe, Orientation } from '#numerics/packing/recipe/recipe';
import type { Point } from '#spec/point';
import { isPlainSphere } from './directions.js';

type FamilyMaterials = Phases['families'][number];

const ASPECT_RULE = gaussLegendre(12, 0, 1);

/** `concentrations` holds the numerical dilute tensors, by family. */
export function compositeOf(
  { recipe, phases }: Point,
  physics: Physics,
  concentrations: Map<number, Float64Array> = new Map(),
): Composite {
  if (recipe === undefined) {
    throw new NotApplicable("the campaign does not give the particles' shape and volume fraction");
  }
  if (recipe.families.some(({ profile }) => profile !== undefined)) {
    throw new NotApplicable('it takes a uniform composite, and this one has a profile');
  }
  const inclusions = recipe.families.flatMap((family, index) =>
    formsOf(family).map(({ form, share }) => ({
      ...inclusionOf(form, share * family.volumeFraction, phases.families[index], physics),
      orientation: familyMoments(family, phases.families[index]),
      concentration: concentrations.get(index),
    })),
  );
  const composite = { matrix: linearLawOf(physics, phases.matrix), inclusions };
  if (matrixFraction(composite) <= 0) {
    throw new NotApplicable('the particles and their coatings leave no room for the matrix');
  }
  return composite;
}

/** The family's forms, each with its share of the family's volume. They are of one radius. */
function formsOf(family: FamilyRecipe): { form: Form; share: number }[] {
  if (typeof family.aspectRatio !== 'object') {
    return [{ form: formAt(family, 0), share: 1 }];
  }
  const forms = Array.from(ASPECT_RULE.nodes, (node) => formAt(family, node));
  const volumes = forms.map((form, index) => formVolume(form) * ASPECT_RULE.weights[index]);
  const total = sum(volumes);
  return forms.map((form, index) => ({ form, share: volumes[index] / total }));
}

function inclusionOf(
  form: Form,
  solidFraction: number,
  { material, coating }: FamilyMaterials,
  physics: Physics,
): Omit<Inclusion, 'orientation'> {
  const outline = withCoating({ ...form, radius: 1 });
  const outlineVolume = formVolume(outline) * volumeScale(outline, outline.radius, [1, 1, 1]);
  const coreShare = formVolume(form) / outlineVolume;
  const layers: InclusionLayer[] = [{ law: linearLawOf(physics, material), share: coreShare }];
  if (form.coatingRatio) {
    layers.push({ law: linearLawOf(physics, coating ?? material), share: 1 - coreShare });
  }
  const aspectRatio = form.shape === 'fibre' ? Infinity : proportionsOf(form).aspectRatio;
  return { fraction: solidFraction / coreShare, layers, shape: form.shape, aspectRatio };
}

/** Turning a plain sphere changes nothing, and schemes can do more with aligned particles. */
function familyMoments(
  { shape, orientation }: FamilyRecipe,
  materials: FamilyMaterials,
): OrientationMoments {
  return shape === 'fibre' || isPlainSphere(shape, materials) ? 'aligned' : momentsOf(orientation);
}

const NAMED_MOMENTS: Record<Extract<Orientation, string>, OrientationMoments> = {
  aligned: 'aligned',
  random: ISOTROPIC_MOMENTS,
  planar: Float64Array.of(3 / 8, 1 / 8, 0, 1 / 8, 3 / 8, 0, 0, 0, 0),
};

/** Every model of a point asks for the same fit, and so do most neighbouring points. */
const fitted = new Map<string, Matrix>();

/** The distribution from which the cells draw their particles' axes. */
function momentsOf(orientation: Orientation): OrientationMoments {
  if (typeof orientation === 'string') {
    return NAMED_MOMENTS[orientation];
  }
  const key = orientation.tensor.join();
  const moments = fitted.get(key) ?? angularGaussianMoments(orientation.tensor);
  fitted.set(key, moments);
  return moments;
}
