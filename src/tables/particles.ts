import { InputError } from '#errors';
import { createGenerator } from '#numerics/packing/generator';
import { particleColumns, particleRows } from '#numerics/packing/measures/particle-table';
import { SAMPLE_COLUMN } from '#sample/columns';
import { isPacked } from '#sample/sources/particles';
import { hasSameCells, NUMERICS_VERSION } from '#version';
import { type PointTable, rowsOverPoints, type StoredCampaign } from './point-rows.js';

/** Cells are not stored: each is made again from its candidate number. */
export function particlesTable(stored: StoredCampaign, numerics: number): PointTable {
  if (!hasSameCells(numerics)) {
    throw new InputError(
      `This campaign's cells came from version ${numerics} of the numerics, and this release has version ${NUMERICS_VERSION}. Export its particles with the release that ran it, or run it again.`,
    );
  }
  const rows = rowsOverPoints(stored, ({ spec }) => {
    const generator = isPacked(spec)
      ? createGenerator(spec.recipe, spec.filter, spec.seed)
      : undefined;
    return {
      add({ sample, row }) {
        const cell = generator?.generate(row.candidate as number).cell;
        return cell ? particleRows(cell).map((particle) => ({ sample, ...particle })) : [];
      },
    };
  });
  return { columns: [SAMPLE_COLUMN, ...particleColumns], rows };
}
