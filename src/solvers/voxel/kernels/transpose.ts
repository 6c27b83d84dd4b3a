import { groupBytes } from './layout';
import { VECTOR } from './simd';

/**
 * Transposes a sheet of `4 * blocksDown` rows, each of `blocksAcross` groups, so that the lanes
 * run along the other axis.
 */
export function transposeSheet(
  from: usize,
  to: usize,
  blocksDown: usize,
  blocksAcross: usize,
): void {
  const group = groupBytes;
  const fromRow = blocksAcross * group;
  const toRow = blocksDown * group;
  for (let down: usize = 0; down < blocksDown; down++) {
    for (let across: usize = 0; across < blocksAcross; across++) {
      const source = from + 4 * down * fromRow + across * group;
      const target = to + 4 * across * toRow + down * group;
      for (let offset: usize = 0; offset < group; offset += VECTOR) {
        transposeBlock(source + offset, fromRow, target + offset, toRow);
      }
    }
  }
}

function transposeBlock(from: usize, fromRow: usize, to: usize, toRow: usize): void {
  const row0 = v128.load(from);
  const row1 = v128.load(from + fromRow);
  const row2 = v128.load(from + 2 * fromRow);
  const row3 = v128.load(from + 3 * fromRow);
  const upperLeft = v128.shuffle<f32>(row0, row1, 0, 4, 1, 5);
  const upperRight = v128.shuffle<f32>(row0, row1, 2, 6, 3, 7);
  const lowerLeft = v128.shuffle<f32>(row2, row3, 0, 4, 1, 5);
  const lowerRight = v128.shuffle<f32>(row2, row3, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(upperLeft, lowerLeft, 0, 2));
  v128.store(to + toRow, v128.shuffle<f64>(upperLeft, lowerLeft, 1, 3));
  v128.store(to + 2 * toRow, v128.shuffle<f64>(upperRight, lowerRight, 0, 2));
  v128.store(to + 3 * toRow, v128.shuffle<f64>(upperRight, lowerRight, 1, 3));
}
