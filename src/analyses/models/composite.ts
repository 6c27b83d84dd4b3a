// A point of a campaign as the mean-field schemes see it.

import type { Point } from '../../campaign/campaign.js';
import type { Form } from '../../geometry/cell.js';
import { formVolume, outlineOf, proportionsOf, volumeScale } from '../../geometry/form.js';
import type { Phases } from '../../materials/material.js';
import { gaussLegendre } from '../../math/quadrature.js';
import {
  type Composite,
  type Inclusion,
  type Layer,
  matrixFraction,
  NotApplicable,
} from '../../meanfield/composite.js';
import type { Spread } from '../../meanfield/orientation.js';
import { formAt } from '../../packing/population.js';
import type { FamilyRecipe } from '../../packing/recipe.js';
import { isPlainSphere } from './directions.js';
import type { Physics } from './physics.js';
import { spreadOf } from './spread.js';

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
      spread: familySpread(family, phases.families[index]),
      concentration: concentrations.get(index),
    })),
  );
  const composite = { matrix: physics.lawOf(phases.matrix), inclusions };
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
  const total = volumes.reduce((sum, volume) => sum + volume);
  return forms.map((form, index) => ({ form, share: volumes[index] / total }));
}

function inclusionOf(
  form: Form,
  solidFraction: number,
  { material, coating }: FamilyMaterials,
  physics: Physics,
): Omit<Inclusion, 'spread'> {
  const outline = outlineOf({ ...form, radius: 1 });
  const outlineVolume = formVolume(outline) * volumeScale(outline, outline.radius, [1, 1, 1]);
  const coreShare = formVolume(form) / outlineVolume;
  const layers: Layer[] = [{ law: physics.lawOf(material), share: coreShare }];
  if (form.coatingRatio) {
    layers.push({ law: physics.lawOf(coating ?? material), share: 1 - coreShare });
  }
  const aspectRatio = form.shape === 'fibre' ? Infinity : proportionsOf(form).aspectRatio;
  return { fraction: solidFraction / coreShare, layers, shape: form.shape, aspectRatio };
}

/** Turning a plain sphere changes nothing, and schemes can do more with aligned particles. */
function familySpread({ shape, orientation }: FamilyRecipe, materials: FamilyMaterials): Spread {
  return shape === 'fibre' || isPlainSphere(shape, materials) ? 'aligned' : spreadOf(orientation);
}
