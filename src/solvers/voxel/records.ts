// Which record holds the laws of each group of four voxels along a row.

import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import type { Medium } from './medium.js';
import { ISOTROPIC_RECORD, mixedKindOf, RecordWriter, recordBytes } from './record-writer.js';
import type { Frame } from './scales.js';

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
    const writer = new RecordWriter(floats, medium, grid, frame);
    for (const group of this.owners) {
      const first = this.firstVoxel(group);
      const lanes = this.lanes(group);
      for (let lane = 0; lane < lanes; lane++) {
        writer.write(offsets[group], lane, grid.voxels[first + lane]);
      }
    }
  }

  private allot(group: number): number {
    const first = this.firstVoxel(group);
    let isMixed = false;
    for (let lane = 0; lane < this.lanes(group) && !isMixed; lane++) {
      const content = this.grid.voxels[first + lane];
      isMixed = content < 0 || !this.medium.laws[content].isIsotropic;
    }
    const kind = isMixed ? this.mixedKind : ISOTROPIC_RECORD;
    const offset = this.bytes + kind;
    this.bytes += recordBytes(kind, this.medium);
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
