import { readFile } from 'node:fs/promises';
import type { Table } from 'apache-arrow';
import { InputError, messageOf } from '#errors';

const MAGIC = 'ARROW1';

/** Reads an Arrow IPC file. Its integer columns hold BigInts. */
export async function readArrow(path: string): Promise<Table> {
  const { tableFromIPC } = await import('apache-arrow');
  try {
    const bytes = await readFile(path);
    // The library would take a file that is cut short for a shorter table.
    if (bytes.subarray(-MAGIC.length).toString('latin1') !== MAGIC) {
      throw new Error('it is not a whole Arrow file');
    }
    return tableFromIPC(bytes);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    const cause = isMissing ? 'there is no such file' : messageOf(error);
    throw new InputError(`Cannot read ${path}: ${cause}.`, { cause: error });
  }
}
