import { InputError } from '#errors';
import { parseSize } from '#formats/cells/csv';
import { readCell } from '#formats/cells/file';
import type { Cell } from '#numerics/geometry/cell';

/** Reads a command's cell file. `edges` is its option `--size`. */
export async function readCellArgument(file: string, edges: string | undefined): Promise<Cell> {
  const refuse = (message: string): never => {
    throw new InputError(`--size: ${message}`);
  };
  const size = edges === undefined ? undefined : parseSize(edges, refuse);
  const cell = await readCell(file, { size });
  if (size?.some((edge, axis) => edge !== cell.size[axis])) {
    refuse(`${file} gives a box of its own, ${cell.size.join(' × ')}`);
  }
  return cell;
}
