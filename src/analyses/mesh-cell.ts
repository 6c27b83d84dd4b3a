// Meshing one cell for other programs.

import { extname } from 'node:path';
import type { Point } from '../campaign/campaign.js';
import { InputError } from '../errors.js';
import { writeInp } from '../formats/decks/inp.js';
import { writeMsh } from '../formats/decks/msh.js';
import { writeFields } from '../formats/vtk/write.js';
import type { Cell } from '../geometry/cell.js';
import type { TetraMesh } from '../mesh/tetra/mesh.js';
import { meshTetrahedra } from '../mesh/tetra/mesher.js';
import type { MeshOptions } from '../mesh/tetra/options.js';
import type { MeshFields } from '../solvers/fields.js';
import { deckContent } from './deck-content.js';
import { surplusWarning } from './linear/fem-sizing.js';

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
