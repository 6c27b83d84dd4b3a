// The laws as kernels/laws.ts reads them: one record for each group of four voxels along a row.
// Each entry of a record is a vector with a lane for each voxel.
//
//   isotropic   λ, μ and the thermal stress; or the conductivity
//   general     the tensor's lower triangle by rows, then the thermal stress if there is any
//   laminate    the five moduli and the normal of isotropic-laminate.ts, then its two thermal
//               constants if there is any expansion

import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import type { IsotropicLaminate } from './isotropic-laminate.js';
import type { Law, Medium } from './medium.js';
import { hasIsotropicSolids, Mixer } from './mixer.js';
import type { Frame } from './scales.js';

/** A record's kind is added to its address. */
export const ISOTROPIC_RECORD = 0;
export const GENERAL_RECORD = 1;
const LAMINATE_RECORD = 2;
const KIND_BITS = 3;

const LANES = 4;
const VECTOR_BYTES = 16;
const LAMINATE_MODULI = 5;
const LAMINATE_ENTRIES = LAMINATE_MODULI + 3;

/** A laminate's soft moduli are differences of its stiff ones, which 32-bit floats hold up to here. */
const LAMINATE_CONTRAST = 1000;

/** The kind of record for a group that is not all of uncut, isotropic voxels. */
export function mixedKindOf(medium: Medium): number {
  let stiffest = 0;
  let softest = Infinity;
  for (const { bulk, shear, isLayer } of medium.laws) {
    stiffest = Math.max(stiffest, bulk, shear);
    softest = isLayer ? Math.min(softest, bulk, shear) : softest;
  }
  const suitsLaminate = hasIsotropicSolids(medium) && stiffest <= LAMINATE_CONTRAST * softest;
  return suitsLaminate ? LAMINATE_RECORD : GENERAL_RECORD;
}

export function recordBytes(
  kind: number,
  { order, hasExpansion }: Pick<Medium, 'order' | 'hasExpansion'>,
): number {
  if (kind === ISOTROPIC_RECORD) {
    return 3 * VECTOR_BYTES;
  }
  if (kind === LAMINATE_RECORD) {
    return VECTOR_BYTES * (LAMINATE_ENTRIES + (hasExpansion ? 2 : 0));
  }
  return VECTOR_BYTES * ((order * (order + 1)) / 2 + (hasExpansion ? order : 0));
}

/** Writes voxels' laws into zeroed records, in the kernels' axes and units. */
export class RecordWriter {
  private readonly mixer: Mixer;
  private readonly components: Int32Array;
  /** For each entry of a general record, its index in a tensor. */
  private readonly entries: Int32Array;
  private readonly perModulus: number;
  private readonly perThermalStress: number;

  constructor(
    private readonly floats: Float32Array,
    private readonly medium: Medium,
    grid: VoxelGrid,
    { components, modulus, thermalStress }: Frame,
  ) {
    this.mixer = new Mixer(medium, grid);
    this.components = Int32Array.from(components);
    this.entries = Int32Array.from(
      components.flatMap((row, index) =>
        components.slice(0, index + 1).map((column) => medium.order * row + column),
      ),
    );
    this.perModulus = 1 / modulus;
    this.perThermalStress = 1 / thermalStress;
  }

  /** `offset` is in bytes, with the kind added. `content` is the voxel's entry in the grid. */
  write(offset: number, lane: number, content: number): void {
    const kind = offset & KIND_BITS;
    const at = (offset >>> 2) + lane;
    if (content < 0 && kind === LAMINATE_RECORD) {
      this.writeLaminate(at, this.mixer.mixIsotropic(~content));
    } else if (kind === GENERAL_RECORD) {
      this.writeGeneral(at, content < 0 ? this.mixer.mix(~content) : this.medium.laws[content]);
    } else {
      const thermalEntry = kind === LAMINATE_RECORD ? LAMINATE_ENTRIES : 2;
      this.writeIsotropic(at, this.medium.laws[content], thermalEntry);
    }
  }

  private writeIsotropic(at: number, law: Law, thermalEntry: number): void {
    const { floats, perModulus } = this;
    floats[at] = law.tensor[this.medium.order === 6 ? 1 : 0] * perModulus;
    floats[at + LANES] = law.shear * perModulus;
    if (this.medium.hasExpansion) {
      floats[at + LANES * thermalEntry] = law.thermalStress[0] * this.perThermalStress;
    }
  }

  private writeLaminate(at: number, { moduli, normal, thermal }: IsotropicLaminate): void {
    const { floats, components, perModulus } = this;
    for (let entry = 0; entry < LAMINATE_MODULI; entry++) {
      floats[at + LANES * entry] = moduli[entry] * perModulus;
    }
    for (let axis = 0; axis < 3; axis++) {
      floats[at + LANES * (LAMINATE_MODULI + axis)] = normal[components[axis]];
    }
    if (this.medium.hasExpansion) {
      floats[at + LANES * LAMINATE_ENTRIES] = thermal[0] * this.perThermalStress;
      floats[at + LANES * (LAMINATE_ENTRIES + 1)] = thermal[1] * this.perThermalStress;
    }
  }

  private writeGeneral(at: number, law: Pick<Law, 'tensor' | 'thermalStress'>): void {
    const { floats, entries, components, perModulus } = this;
    const { tensor, thermalStress } = law;
    for (let entry = 0; entry < entries.length; entry++) {
      floats[at + LANES * entry] = tensor[entries[entry]] * perModulus;
    }
    for (let entry = 0; this.medium.hasExpansion && entry < components.length; entry++) {
      floats[at + LANES * (entries.length + entry)] =
        thermalStress[components[entry]] * this.perThermalStress;
    }
  }
}
