import type { FieldArray, MeshFields } from '#numerics/mesh/fields';
import { quadCount, type Section } from '#numerics/mesh/section/section';
import type { SectionModel } from './model.js';

/** The section in the plane x = 0, with the phase of each cell and the given arrays. */
export function sectionFields(section: Section, cellData: FieldArray[]): MeshFields {
  const coordinates = new Float64Array(3 * section.masters.length);
  for (let node = 0; node < section.masters.length; node++) {
    coordinates.set(section.coordinates.subarray(2 * node, 2 * node + 2), 3 * node + 1);
  }
  return {
    kind: 'mesh',
    element: 'quad',
    coordinates,
    connectivity: section.quads,
    cellData: [{ name: 'phase', values: section.phases }, ...cellData],
  };
}

/** Each quadrilateral's mean of values that are given at the points, component fastest. */
export function quadMeans(model: SectionModel, atPoints: ArrayLike<number>): Float64Array {
  const { shares, pointsPerElement, section } = model;
  const components = atPoints.length / shares.length;
  const means = new Float64Array(quadCount(section) * components);
  for (let quad = 0; quad < quadCount(section); quad++) {
    const first = quad * pointsPerElement;
    const weights = shares.subarray(first, first + pointsPerElement);
    const total = weights.reduce((sum, weight) => sum + weight);
    for (const [point, weight] of weights.entries()) {
      for (let component = 0; component < components; component++) {
        const value = atPoints[(first + point) * components + component];
        means[quad * components + component] += (weight / total) * value;
      }
    }
  }
  return means;
}
