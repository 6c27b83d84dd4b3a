import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '#errors';
import { writeFields } from '#formats/vtk/write';
import { scratchFolder } from '#test/support/cli';
import { quads } from './quads.js';

test('a name that does not suit the fields is bad input', () => {
  const write = () => writeFields(join(scratchFolder(), 'quads.vti'), quads);
  expect(write).toThrow(InputError);
  expect(write).toThrow('must end in .vtu');
});

test('a field of the wrong length is refused', () => {
  const cellData = [{ name: 'short', values: Uint8Array.of(1) }];
  const write = () => writeFields(join(scratchFolder(), 'quads.vtu'), { ...quads, cellData });
  expect(write).toThrow('short has 1 values, but needs 2');
});
