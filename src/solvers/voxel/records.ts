// The laws as kernels/laws.ts reads them: one record for each group of four voxels along a row.
// Each entry of a record is a vector with a lane for each voxel.
//
//   isotropic   λ, μ and the thermal stress; or the conductivity
//   general     the tensor's lower triangle by rows, then the thermal stress if there is any

import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import type { Law, Medium } from './medium.js';
import { Mixer } from './mixer.js';
import type { Frame } from './scales.js';

const ISOTROPIC_BYTES = 3 * 16;

/** Stands for a law in a lane beyond the end of a row. */
const SPARE = 0x1fff;

export function generalRecordBytes({
  order,
  hasExpansion,
}: Pick<Medium, 'order' | 'hasExpansion'>): number {
  return 16 * ((order * (order + 1)) / 2 + (hasExpansion ? order : 0));
}

/** Groups whose voxels are uncut and have the same four laws share a record. */
export class Records {
  bytes = 0;
  /** By group: the offset of its record, plus 1 if that is general. */
  private readonly offsets: Uint32Array;
  /** The first group of each record. */
  private readonly owners: number[] = [];
  private readonly groupsInRow: number;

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
    this.groupsInRow = Math.ceil(rowLength / 4);
    this.offsets = new Uint32Array((voxels.length / rowLength) * this.groupsInRow);
    let lastKey = -1;
    let lastOffset = 0;
    let group = 0;
    for (let row = 0; row < voxels.length; row += rowLength) {
      for (let start = 0; start < rowLength; start += 4) {
        const key = groupKey(voxels, row + start, Math.min(4, rowLength - start), lawIds);
        if (key < 0) {
          this.offsets[group] = this.allot(group);
        } else {
          if (key !== lastKey) {
            lastKey = key;
            lastOffset = shared.get(key) ?? this.allot(group);
            shared.set(key, lastOffset);
          }
          this.offsets[group] = lastOffset;
        }
        group++;
      }
    }
  }

  /** Writes the records at `address`, and the address of each group's record at `table`. */
  write(buffer: ArrayBuffer, address: number, table: number, frame: Frame): void {
    const { offsets, grid, medium } = this;
    const addresses = new Uint32Array(buffer, table, offsets.length);
    for (let group = 0; group < offsets.length; group++) {
      addresses[group] = address + offsets[group];
    }
    const floats = new Float32Array(buffer, address, this.bytes / 4);
    const mixer = new Mixer(medium, grid);
    const writeGeneral = generalWriter(floats, medium, frame);
    for (const group of this.owners) {
      const first = this.firstVoxel(group);
      const record = offsets[group] >>> 2;
      const lanes = this.lanes(group);
      for (let lane = 0; lane < lanes; lane++) {
        const content = grid.voxels[first + lane];
        if (content < 0) {
          const { tensor, thermalStress } = mixer.mix(~content);
          writeGeneral(record + lane, tensor, thermalStress);
        } else if (offsets[group] & 1) {
          writeGeneral(
            record + lane,
            medium.laws[content].tensor,
            medium.laws[content].thermalStress,
          );
        } else {
          writeIsotropic(floats, record + lane, medium.laws[content], frame);
        }
      }
    }
  }

  private allot(group: number): number {
    const first = this.firstVoxel(group);
    let isGeneral = false;
    for (let lane = 0; lane < this.lanes(group) && !isGeneral; lane++) {
      const content = this.grid.voxels[first + lane];
      isGeneral = content < 0 || !this.medium.laws[content].isIsotropic;
    }
    const offset = this.bytes + (isGeneral ? 1 : 0);
    this.bytes += isGeneral ? generalRecordBytes(this.medium) : ISOTROPIC_BYTES;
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

function writeIsotropic(floats: Float32Array, at: number, law: Law, frame: Frame): void {
  const isElastic = law.thermalStress.length === 6;
  floats[at] = law.tensor[isElastic ? 1 : 0] / frame.modulus;
  floats[at + 4] = law.shear / frame.modulus;
  floats[at + 8] = law.thermalStress[0] / frame.thermalStress;
}

function generalWriter(floats: Float32Array, { order, hasExpansion }: Medium, frame: Frame) {
  const { components } = frame;
  const entries = Int32Array.from(
    components.flatMap((row, index) =>
      components.slice(0, index + 1).map((column) => order * row + column),
    ),
  );
  const perModulus = 1 / frame.modulus;
  return (at: number, tensor: Float64Array, thermalStress: Float64Array) => {
    for (let entry = 0; entry < entries.length; entry++) {
      floats[at + 4 * entry] = tensor[entries[entry]] * perModulus;
    }
    for (let entry = 0; hasExpansion && entry < order; entry++) {
      floats[at + 4 * (entries.length + entry)] =
        thermalStress[components[entry]] / frame.thermalStress;
    }
  };
}
