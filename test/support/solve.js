// Calls into the solvers and analyses with a plain cell or image.

import { lawToVoigt, PHYSICS } from '#numerics/materials/linear-law';
import { imageMicrostructure, particleMicrostructure } from '#numerics/mesh/microstructure';
import { homogenizeMicrostructure } from '#numerics/solvers/voxel/linear/homogenize';

/** `type` is `elastic` or `conduction`. The law comes in Voigt form, as the references have it. */
export function homogenizeCell(type, cell, phases, settings) {
  return homogenizeInVoigt(type, particleMicrostructure(cell), phases, settings);
}

export function homogenizeImage(type, image, phases, settings) {
  return homogenizeInVoigt(type, imageMicrostructure(image), phases, settings);
}

function homogenizeInVoigt(type, microstructure, phases, settings) {
  const result = homogenizeMicrostructure(PHYSICS[type], microstructure, phases, settings);
  return { ...result, ...lawToVoigt(result) };
}

/** The input of `Analysis.run`. */
export function sampleInput({ cell, image, ...rest }) {
  const microstructure = image ? imageMicrostructure(image) : particleMicrostructure(cell);
  return { ...rest, microstructure };
}
