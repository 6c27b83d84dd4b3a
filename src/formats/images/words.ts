import { InputError } from '../../errors.js';
import { labelOf } from './elements.js';

const SPACE = 32;
const NEWLINE = 10;
const RETURN = 13;

/** Reads words and lines from bytes that may hold binary data too, and may be too many for a string. */
export class Words {
  position = 0;

  constructor(readonly bytes: Buffer) {}

  /** Empty at the end. */
  next(): string {
    const { bytes } = this;
    while (this.position < bytes.length && bytes[this.position] <= SPACE) {
      this.position++;
    }
    const start = this.position;
    while (this.position < bytes.length && bytes[this.position] > SPACE) {
      this.position++;
    }
    return bytes.toString('latin1', start, this.position);
  }

  /** The words up to the end of the line, which is passed. */
  restOfLine(): string[] {
    const { bytes } = this;
    const start = this.position;
    let end = start;
    while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) {
      end++;
    }
    this.position = end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1);
    return bytes.toString('latin1', start, end).match(/\S+/g) ?? [];
  }

  /** `toLabel` maps each stored number. */
  labels(count: number, toLabel = (value: number) => value): Uint8Array {
    const labels = new Uint8Array(Math.min(count, this.bytes.length));
    for (let index = 0; index < count; index++) {
      const word = this.next();
      if (word === '') {
        throw new InputError(`the grid has ${count} voxels, but the file has only ${index} values`);
      }
      labels[index] = labelOf(toLabel(Number(word)), word);
    }
    return labels;
  }
}
