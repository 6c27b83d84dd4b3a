import { analysisOf, SAMPLE_COLUMN } from '../../analyses/index.js';
import { InputError } from '../../errors.js';
import { createGenerator } from '../../packing/generator.js';
import { particleColumns, particleRows } from '../../packing/particle-table.js';
import { NUMERICS_VERSION } from '../../version.js';
import { type PointTable, rowsOverPoints, type Source } from './source.js';

/** Cells are not stored: each is made again from its candidate number. */
export function particlesTable(source: Source, numerics: number): PointTable {
  if (numerics !== NUMERICS_VERSION) {
    throw new InputError(
      `This campaign's cells came from version ${numerics} of the numerics, and this release has version ${NUMERICS_VERSION}. Export its particles with the release that ran it, or run it again.`,
    );
  }
  const rows = rowsOverPoints(source, ({ spec }) => {
    const { recipe, filter, seed } = spec;
    const generator =
      recipe && analysisOf(spec).takesCell ? createGenerator(recipe, filter, seed) : undefined;
    return {
      add({ sample, row }) {
        const cell = generator?.generate(row.candidate as number).cell;
        return cell ? particleRows(cell).map((particle) => ({ sample, ...particle })) : [];
      },
    };
  });
  return { columns: [SAMPLE_COLUMN, ...particleColumns], rows };
}
