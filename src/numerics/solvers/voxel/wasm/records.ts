// The laws as kernels/laws.ts reads them: one record for each group of four voxels along a row.
// Each entry of a record is a vector with a lane for each voxel.
//
//   isotropic   λ, μ and the thermal stress; or the conductivity
//   general     the Voigt tensor's lower triangle by rows, then the thermal stress if there is any
//   laminate    the five moduli and the normal of `IsotropicLaminate`, then its two thermal
//               constants if there is any expansion

import type { VoigtLaw } from '#numerics/materials/linear-law';
import type { VoxelGrid } from '#numerics/mesh/voxel/grid';
import type { Medium, MediumLaw } from '../composite-voxels/medium.js';
import { hasIsotropicSolids, type IsotropicLaminate, Mixer } from '../composite-voxels/mixing.js';

/** How the kernels' components and units relate to the cell's. */
export interface KernelFrame {
  /** The cell's component for each of the kernels'. */
  components: number[];
  modulus: number;
  thermalStress: number;
}

/** A record's kind is added to its address. */
const ISOTROPIC_RECORD = 0;
export const GENERAL_RECORD = 1;
const LAMINATE_RECORD = 2;
const KIND_BITS = 3;

const LANES = 4;
const VECTOR_BYTES = 16;
const LAMINATE_MODULI = 5;
const LAMINATE_ENTRIES = LAMINATE_MODULI + 3;

/** A laminate's soft moduli are differences of its stiff ones, which 32-bit floats hold up to here. */
const LAMINATE_CONTRAST = 1000;

/** Stands for a law in a lane beyond the end of a row. */
const SPARE = 0x1fff;

/** Groups whose voxels are uncut and have the same four laws share a record. */
export class Records {
  bytes = 0;
  /** By group: the offset of its record, plus its kind. */
  private readonly offsets: Uint32Array;
  /** The first group of each record. */
  private readonly owners: number[] = [];
  private readonly groupsInRow: number;
  private readonly mixedKind: number;

  constructor(
    private readonly grid: VoxelGrid,
    private readonly medium: Medium,
    private readonly rowLength: number,
  ) {
    const { voxels } = grid;
    const { laws } = medium;
    const firstWithLaw = new Map(laws.map((law, region) => [law, region] as const).reverse());
    const lawIds = Int32Array.from(laws, (law) => firstWithLaw.get(law) ?? 0);
    const shared = new Map<number, number>();
    this.mixedKind = mixedKindOf(medium);
    this.groupsInRow = Math.ceil(rowLength / 4);
    this.offsets = new Uint32Array((voxels.length / rowLength) * this.groupsInRow);
    let lastKey = -1;
    let lastOffset = 0;
    let group = 0;
    for (let row = 0; row < voxels.length; row += rowLength) {
      for (let start = 0; start < rowLength; start += 4) {
        const key = groupKey(voxels, row + start, Math.min(4, rowLength - start), lawIds);
        if (key < 0) {
          this.offsets[group] = this.allocate(group);
        } else {
          if (key !== lastKey) {
            lastKey = key;
            lastOffset = shared.get(key) ?? this.allocate(group);
            shared.set(key, lastOffset);
          }
          this.offsets[group] = lastOffset;
        }
        group++;
      }
    }
  }

  /** Writes the records at `address`, and the address of each group's record at `table`. */
  write(buffer: ArrayBuffer, address: number, table: number, frame: KernelFrame): void {
    const { offsets, grid, medium } = this;
    const addresses = new Uint32Array(buffer, table, offsets.length);
    for (let group = 0; group < offsets.length; group++) {
      addresses[group] = address + offsets[group];
    }
    const floats = new Float32Array(buffer, address, this.bytes / 4);
    const writer = new RecordWriter(floats, medium, grid, frame);
    for (const group of this.owners) {
      const first = this.firstVoxel(group);
      const lanes = this.lanes(group);
      for (let lane = 0; lane < lanes; lane++) {
        writer.write(offsets[group], lane, grid.voxels[first + lane]);
      }
    }
  }

  private allocate(group: number): number {
    const first = this.firstVoxel(group);
    let isMixed = false;
    for (let lane = 0; lane < this.lanes(group) && !isMixed; lane++) {
      const content = this.grid.voxels[first + lane];
      isMixed = content < 0 || !this.medium.laws[content].isIsotropic;
    }
    const kind = isMixed ? this.mixedKind : ISOTROPIC_RECORD;
    const offset = this.bytes + kind;
    this.bytes += recordBytes(kind, this.medium.physics.order, this.medium.hasExpansion);
    this.owners.push(group);
    return offset;
  }

  private firstVoxel(group: number): number {
    return Math.floor(group / this.groupsInRow) * this.rowLength + 4 * (group % this.groupsInRow);
  }

  private lanes(group: number): number {
    return Math.min(4, this.rowLength - 4 * (group % this.groupsInRow));
  }
}

/** A number that names the group's four laws, or −1 if it needs a record of its own. */
function groupKey(voxels: Int32Array, first: number, lanes: number, lawIds: Int32Array): number {
  let key = 0;
  for (let lane = 0; lane < 4; lane++) {
    const content = lane < lanes ? voxels[first + lane] : 0;
    if (content < 0 || lawIds[content] >= SPARE) {
      return -1;
    }
    key = key * (SPARE + 1) + (lane < lanes ? lawIds[content] : SPARE);
  }
  return key;
}

/** The kind of record for a group that is not all of uncut, isotropic voxels. */
function mixedKindOf(medium: Medium): number {
  let stiffest = 0;
  let softest = Infinity;
  for (const { bulk, shear, isLayer } of medium.laws) {
    stiffest = Math.max(stiffest, bulk, shear);
    softest = isLayer ? Math.min(softest, bulk, shear) : softest;
  }
  const suitsLaminate = hasIsotropicSolids(medium) && stiffest <= LAMINATE_CONTRAST * softest;
  return suitsLaminate ? LAMINATE_RECORD : GENERAL_RECORD;
}

export function recordBytes(kind: number, order: number, hasExpansion: boolean): number {
  if (kind === ISOTROPIC_RECORD) {
    return 3 * VECTOR_BYTES;
  }
  if (kind === LAMINATE_RECORD) {
    return VECTOR_BYTES * (LAMINATE_ENTRIES + (hasExpansion ? 2 : 0));
  }
  return VECTOR_BYTES * ((order * (order + 1)) / 2 + (hasExpansion ? order : 0));
}

/** Writes voxels' laws into zeroed records, in the kernels' axes and units. */
class RecordWriter {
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
    { components, modulus, thermalStress }: KernelFrame,
  ) {
    this.mixer = new Mixer(medium, grid);
    this.components = Int32Array.from(components);
    this.entries = Int32Array.from(
      components.flatMap((row, index) =>
        components.slice(0, index + 1).map((column) => medium.physics.order * row + column),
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

  private writeIsotropic(at: number, law: MediumLaw, thermalEntry: number): void {
    const { floats, perModulus } = this;
    floats[at] = law.tensor[this.medium.physics.order === 6 ? 1 : 0] * perModulus;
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

  private writeGeneral(at: number, law: VoigtLaw): void {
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
