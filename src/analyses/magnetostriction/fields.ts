import { COUPLED_ORDER, FIELD, MU0 } from '#numerics/materials/magnetostriction';
import { COMPONENT_NAMES, mandelStress, vonMises } from '#numerics/materials/mandel';
import type { MeshFields } from '#numerics/mesh/fields';
import { quadMeans, sectionFields } from '#numerics/solvers/section/local-fields';
import { stressesOf } from '#numerics/solvers/section/magnetostriction/coupled-laws';
import type { Iterate } from '#numerics/solvers/section/magnetostriction/coupled-newton';
import type { SectionModel } from '#numerics/solvers/section/model';

const TENSOR = [...COMPONENT_NAMES];
const VECTOR = ['1', '2', '3'];

/** The means over each subcell, with tensor strains. */
export function magneticFields(model: SectionModel, { strains, laws }: Iterate): MeshFields {
  const X = quadMeans(model, strains);
  const Y = quadMeans(model, stressesOf(model, laws));
  const quads = [...model.section.phases.keys()];
  const array = (name: string, components: string[], read: (at: number, k: number) => number) => {
    const values = quads.flatMap((quad) =>
      components.map((_, k) => read(quad * COUPLED_ORDER + k, k)),
    );
    return { name, components, values: Float64Array.from(values) };
  };
  const equivalentStress = (quad: number) => vonMises(mandelStress(Y, quad * COUPLED_ORDER));
  const isStable = (quad: number) =>
    laws.stable
      .subarray(quad * model.pointsPerElement, (quad + 1) * model.pointsPerElement)
      .every(Boolean);
  return sectionFields(model.section, [
    array('strain', TENSOR, (at, k) => X[at] / (k < 3 ? 1 : 2)),
    array('stress', TENSOR, (at) => Y[at]),
    { name: 'vonMises', values: Float64Array.from(quads, equivalentStress) },
    array('h', VECTOR, (at) => X[FIELD + at]),
    array('b', VECTOR, (at) => Y[FIELD + at]),
    array('m', VECTOR, (at) => Y[FIELD + at] / MU0 - X[FIELD + at]),
    { name: 'stable', values: Uint8Array.from(quads, (quad) => Number(isStable(quad))) },
  ]);
}
