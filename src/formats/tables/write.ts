import type { Row } from '#table';
import { PendingFile } from '../pending-file.js';
import { type Encoder, GROUP_ROWS, groupOf, type RowGroup, type TableHeader } from './encoder.js';

// Loaded on demand: the Parquet library alone takes longer to import than most commands run.
const ENCODERS = {
  parquet: () => import('./parquet.js'),
  arrow: () => import('./arrow.js'),
  csv: () => import('./csv.js'),
};

export type TableFormat = keyof typeof ENCODERS;

export interface TableContent extends TableHeader {
  /** Batches of any size. They are read once. */
  rows: AsyncIterable<Row[]> | Iterable<Row[]>;
}

export interface TableTarget {
  path: string;
  format: TableFormat;
}

/** Streams a table to each target in one pass. No file is replaced until all are whole. */
export async function writeTables(targets: TableTarget[], table: TableContent): Promise<void> {
  checkColumns(table);
  const files: PendingFile[] = [];
  try {
    const encoders: Encoder[] = [];
    for (const { path, format } of targets) {
      const file = new PendingFile(path);
      files.push(file);
      encoders.push(await encoderInto(file, format, table));
    }
    for await (const group of groupsOf(table)) {
      for (const encoder of encoders) {
        await encoder.add(group);
      }
    }
    for (const encoder of encoders) {
      await encoder.finish();
    }
    for (const file of files) {
      file.commit();
    }
  } finally {
    for (const file of files) {
      file.discard();
    }
  }
}

function checkColumns({ columns }: TableHeader): void {
  const names = columns.map(({ name }) => name);
  if (names.length === 0 || new Set(names).size < names.length) {
    throw new Error(`A table needs columns with distinct names, but has [${names.join(', ')}].`);
  }
}

/** The file is written between the encoder's steps, since the libraries drop some write errors. */
async function encoderInto(
  file: PendingFile,
  format: TableFormat,
  header: TableHeader,
): Promise<Encoder> {
  const chunks: (string | Uint8Array)[] = [];
  const { createEncoder } = await ENCODERS[format]();
  const encoder = await createEncoder(header, (chunk) => chunks.push(chunk));
  const drain = () => {
    for (const chunk of chunks.splice(0)) {
      file.write(chunk);
    }
  };
  return {
    async add(group) {
      await encoder.add(group);
      drain();
    },
    async finish() {
      await encoder.finish();
      drain();
      file.flush();
    },
  };
}

async function* groupsOf({ columns, rows }: TableContent): AsyncGenerator<RowGroup> {
  let waiting: Row[] = [];
  for await (const batch of rows) {
    for (const row of batch) {
      waiting.push(row);
      if (waiting.length === GROUP_ROWS) {
        yield groupOf(columns, waiting);
        waiting = [];
      }
    }
  }
  if (waiting.length > 0) {
    yield groupOf(columns, waiting);
  }
}
