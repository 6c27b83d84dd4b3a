// Meshing one cell for other programs.

import { extname } from 'node:path';
import { surplusWarning } from '#analyses/linear/fem/cost';
import { InputError } from '#errors';
import { writeInp } from '#formats/decks/inp';
import { writeMsh } from '#formats/decks/msh';
import { writeFields } from '#formats/vtk/write';
import type { Cell } from '#numerics/geometry/cell';
import type { MeshFields } from '#numerics/mesh/fields';
import type { TetraMesh } from '#numerics/mesh/tetra/mesh';
import { meshTetrahedra } from '#numerics/mesh/tetra/mesher';
import type { MeshOptions } from '#numerics/mesh/tetra/options';
import type { Point } from '#spec/point';
import { deckContent } from './deck-content.js';

const MESH_EXTENSIONS = ['.msh', '.inp', '.vtu'];

export interface MeshCellOptions extends MeshOptions {
  /** A file to write, in the format that its extension names: .msh, .inp or .vtu. */
  out?: string;
  /** A campaign's point, which gives an .inp deck its materials and its load. */
  point?: Point;
  /** A line for the top of an .inp deck. */
  title?: string;
}

export interface MeshedCell {
  mesh: TetraMesh;
  warnings: string[];
}

/** Fills a cell with periodic tetrahedra that follow its interfaces, and writes them if asked. */
export function meshCell(cell: Cell, options: MeshCellOptions = {}): MeshedCell {
  const { out, point, title, ...meshOptions } = options;
  const extension = extname(out ?? '').toLowerCase();
  if (out !== undefined && !MESH_EXTENSIONS.includes(extension)) {
    throw new InputError(`Cannot write tetrahedra to ${out}. End its name in .msh, .inp or .vtu.`);
  }
  const content = extension === '.inp' ? deckContent(cell, point) : undefined;
  const mesh = meshTetrahedra(cell, meshOptions);
  const surplus = surplusWarning(options.elements, mesh);
  const warnings = [...(surplus ? [surplus] : []), ...(content?.warnings ?? [])];
  if (out === undefined) {
    return { mesh, warnings };
  }
  if (content !== undefined) {
    const notes = [...(title ? [title] : []), ...warnings.map((warning) => `Warning: ${warning}`)];
    writeInp(out, { cell, mesh, phases: content.phases, load: content.load, notes });
  } else if (extension === '.msh') {
    writeMsh(out, mesh);
  } else {
    writeFields(out, fieldsOf(mesh));
  }
  return { mesh, warnings };
}

function fieldsOf({
  order,
  coordinates,
  elements,
  phases,
  particles,
  masters,
}: TetraMesh): MeshFields {
  return {
    kind: 'mesh',
    element: order === 1 ? 'tetra' : 'tetra10',
    coordinates,
    connectivity: elements,
    cellData: [
      { name: 'phase', values: phases },
      { name: 'particle', values: particles },
    ],
    nodeData: [{ name: 'periodicImage', values: masters }],
  };
}
