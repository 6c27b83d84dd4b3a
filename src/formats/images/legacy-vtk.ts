// VTK's legacy format: STRUCTURED_POINTS, as text or big-endian binary.

import { InputError } from '#errors';
import {
  binaryLabels,
  bitLabels,
  type ElementType,
  elementCount,
  elementType,
  type StoredArray,
} from './stored-array.js';
import {
  checkedSpacing,
  headerNumbers,
  labelArray,
  requireAxisAligned,
  Tokenizer,
  type VtkArray,
  voxelCounts,
} from './vtk-common.js';

const TYPE_NAMES: Record<string, string> = {
  char: 'int8',
  signed_char: 'int8',
  short: 'int16',
  int: 'int32',
  long: 'int64',
  unsigned_char: 'uint8',
  unsigned_short: 'uint16',
  unsigned_int: 'uint32',
  unsigned_long: 'uint64',
  vtkidtype: 'int32',
  float: 'float32',
  double: 'float64',
};

const FIXED_COMPONENTS: Record<string, number> = {
  VECTORS: 3,
  NORMALS: 3,
  TENSORS: 9,
  TENSORS6: 6,
};

/** VTK writes unsigned bytes as colours, which in text run from 0 to 1. */
const COLOUR = 'colour';

interface LegacyArray extends VtkArray {
  type: string;
  tuples: number;
  start: number;
}

export function readLegacyVtk(bytes: Buffer): StoredArray {
  return new LegacyFile(new Tokenizer(bytes)).read();
}

class LegacyFile {
  private isBinary = false;
  private points: number[] | undefined;
  private spacing = [1, 1, 1];
  /** The CELL_DATA or POINT_DATA that is being read. */
  private section: { isOnCells: boolean; tuples: number } | undefined;
  private readonly arrays: LegacyArray[] = [];

  constructor(private readonly words: Tokenizer) {}

  read(): StoredArray {
    const { words } = this;
    // Skips the version line, with any space before it, and the title.
    words.next();
    words.restOfLine();
    words.restOfLine();
    for (let keyword = words.next(); keyword !== ''; keyword = words.next()) {
      this.readEntry(keyword.toUpperCase(), words.restOfLine());
    }
    if (this.points === undefined) {
      throw new InputError('the file has no DIMENSIONS');
    }
    const array = labelArray(this.arrays);
    const counts = voxelCounts(this.points, array.isOnCells);
    if (array.tuples !== elementCount(counts)) {
      throw new InputError(
        `"${array.name}" has ${array.tuples} values, but DIMENSIONS calls for ${elementCount(counts)}`,
      );
    }
    return {
      labels: this.labelsOf(array),
      shape: counts.reverse(),
      axes: 'zyx',
      spacing: checkedSpacing(this.spacing),
    };
  }

  private readEntry(keyword: string, fields: string[]): void {
    switch (keyword) {
      case 'ASCII':
      case 'BINARY':
        this.isBinary = keyword === 'BINARY';
        break;
      case 'DATASET':
        if (fields[0]?.toUpperCase() !== 'STRUCTURED_POINTS') {
          throw new InputError(
            `this is a ${fields[0]}, not an image; resample it to STRUCTURED_POINTS`,
          );
        }
        break;
      case 'DIMENSIONS':
        this.points = headerNumbers(keyword, fields, 3);
        break;
      case 'SPACING':
      case 'ASPECT_RATIO':
        this.spacing = headerNumbers(keyword, fields, 3);
        break;
      case 'DIRECTION':
        requireAxisAligned(headerNumbers(keyword, fields, 9));
        break;
      case 'ORIGIN':
        break;
      case 'CELL_DATA':
      case 'POINT_DATA':
        this.section = {
          isOnCells: keyword === 'CELL_DATA',
          tuples: headerNumbers(keyword, fields, 1)[0],
        };
        break;
      default:
        this.readData(keyword, fields);
    }
  }

  private readData(keyword: string, [name, second, third]: string[]): void {
    if (keyword === 'SCALARS') {
      this.skipLine('LOOKUP_TABLE');
      this.skipArray(name, second, Number(third ?? 1));
    } else if (keyword === 'COLOR_SCALARS') {
      this.skipArray(name, COLOUR, Number(second));
    } else if (keyword === 'LOOKUP_TABLE') {
      this.skipArray(name, COLOUR, 4, Number(second));
    } else if (Object.hasOwn(FIXED_COMPONENTS, keyword)) {
      this.skipArray(name, second, FIXED_COMPONENTS[keyword]);
    } else if (keyword === 'FIELD') {
      for (let index = 0; index < Number(second); index++) {
        const arrayName = this.words.next();
        const [components, tuples, type] = this.words.restOfLine();
        this.skipArray(arrayName, type, Number(components), Number(tuples));
      }
    } else {
      const found = JSON.stringify(keyword.slice(0, 20));
      throw new InputError(
        `found ${found} where a VTK keyword belongs; are there more values than the header says?`,
      );
    }
  }

  /** Notes where an array starts, and moves past it. */
  private skipArray(
    name: string,
    type: string | undefined,
    components: number,
    tuples = this.section?.tuples,
  ): void {
    const { words, section } = this;
    const count = components * (tuples ?? NaN);
    if (type === undefined || tuples === undefined || !(Number.isInteger(count) && count >= 0)) {
      throw new InputError(`the array "${name}" has no type or no length`);
    }
    if (section !== undefined) {
      const { isOnCells } = section;
      this.arrays.push({ name, isOnCells, components, type, tuples, start: words.position });
    }
    if (this.isBinary) {
      words.position += type === 'bit' ? Math.ceil(count / 8) : count * typeOf(type).bytes;
    } else {
      for (let index = 0; index < count && words.position < words.bytes.length; index++) {
        words.next();
      }
    }
    if (this.skipLine('METADATA')) {
      let line = words.restOfLine();
      while (line.length > 0) {
        line = words.restOfLine();
      }
    }
  }

  /** Skips the next line if it starts with `keyword`, and says whether it did. */
  private skipLine(keyword: string): boolean {
    const { words } = this;
    const before = words.position;
    if (words.next().toUpperCase() !== keyword) {
      words.position = before;
      return false;
    }
    words.restOfLine();
    return true;
  }

  private labelsOf({ type, tuples, start }: LegacyArray): Uint8Array {
    const data = this.words.bytes.subarray(start);
    if (!this.isBinary) {
      return new Tokenizer(data).labels(tuples, type === COLOUR ? byteOfColour : undefined);
    }
    return type === 'bit'
      ? bitLabels(data, tuples)
      : binaryLabels(data, tuples, typeOf(type), false);
  }
}

function typeOf(name: string): ElementType {
  const key = name === COLOUR ? 'unsigned_char' : name.toLowerCase();
  return elementType(
    Object.hasOwn(TYPE_NAMES, key) ? TYPE_NAMES[key] : key.replace(/^vtktype/, ''),
  );
}

function byteOfColour(intensity: number): number {
  return Math.round(255 * intensity);
}
