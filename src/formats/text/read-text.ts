import { isUtf8 } from 'node:buffer';
import { open } from 'node:fs/promises';
import { InputError, messageOf } from '#errors';

export const MEGABYTE = 1_000_000;

const FAILURES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'you have no permission to read this file',
};

const SIGNATURES: [string, string][] = [
  ['PK\x03\x04', 'a spreadsheet, a word-processor document or a zip archive'],
  ['\xd0\xcf\x11\xe0', 'an Excel or Word document'],
  ['\x1f\x8b', 'a gzip archive'],
  ['%PDF-', 'a PDF document'],
  ['{\\rtf', 'a rich-text document'],
];

/** A user's text file in whatever encoding it was saved, with `\n` for every line end. */
export async function readText(file: string, maxBytes: number): Promise<string> {
  const bytes = await readAtMost(file, maxBytes + 1).catch((error: unknown) => {
    throw unreadable(file, error);
  });
  if (bytes.length > maxBytes) {
    throw new InputError(`${file}: the file is larger than the limit of ${maxBytes / MEGABYTE} MB`);
  }
  const start = bytes.toString('latin1', 0, 8);
  const kind = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  if (kind !== undefined) {
    throw new InputError(`${file}: this is ${kind}; save its content as plain text`);
  }
  const text = decode(bytes);
  if (text.includes('\0')) {
    throw new InputError(
      `${file}: this is not a text file (it holds zero bytes); save it as UTF-8`,
    );
  }
  // Old DOS programs end a file with Ctrl-Z.
  const content = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return content.replace(/^\ufeff+/, '').replace(/\r{1,2}\n|\r/g, '\n');
}

/** Turns a failure of the file system into a message about the user's file. */
export function unreadable(file: string, error: unknown): InputError {
  const code = (error as NodeJS.ErrnoException).code ?? '';
  return new InputError(`${file}: ${FAILURES[code] ?? messageOf(error)}`);
}

/** Reads by the stream, since a pipe has no size to check beforehand. */
async function readAtMost(file: string, byteCount: number): Promise<Buffer> {
  const handle = await open(file);
  const chunks: Buffer[] = [];
  for await (const chunk of handle.createReadStream({ end: byteCount - 1 })) {
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function decode(bytes: Buffer): string {
  const wide = utf16Order(bytes);
  if (wide !== undefined) {
    return new TextDecoder(wide).decode(bytes);
  }
  if (isUtf8(bytes)) {
    return bytes.toString();
  }
  // Line by line, since one line pasted from elsewhere must not garble the rest of a UTF-8 file.
  const windows = new TextDecoder('windows-1252');
  return bytes.toString('latin1').replace(/^.*[\x80-\xff].*$/gm, (latin1) => {
    const line = Buffer.from(latin1, 'latin1');
    // Some releases of Node take windows-1252 for Latin-1 unless it is decoded as a stream.
    return isUtf8(line) ? line.toString() : windows.decode(line, { stream: true });
  });
}

/** By the byte-order mark, or else by where the zero halves of ASCII characters fall. */
function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const start = bytes.subarray(0, 1000);
  const mostlyZero = (parity: number) =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length > start.length / 4;
  if ((start[0] === 0xff && start[1] === 0xfe) || mostlyZero(1)) {
    return 'utf-16le';
  }
  return (start[0] === 0xfe && start[1] === 0xff) || mostlyZero(0) ? 'utf-16be' : undefined;
}
