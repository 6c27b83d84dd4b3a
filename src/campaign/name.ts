import { basename, extname } from 'node:path';
import { InputError } from '#errors';
import { LIMITS } from './document/limits.js';
import { excerpt } from './document/messages.js';

const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._+,=%()-]*(?<![ .])$/u;
const STORE_FILES = /^catalogue\.db/i;
const WINDOWS_DEVICES = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Why `name` cannot be a campaign's folder in the store, if it cannot. */
export function nameFault(name: string): string | undefined {
  if (Buffer.byteLength(name) > LIMITS.nameLength) {
    return `expected a name of at most ${LIMITS.nameLength} bytes`;
  }
  if (!NAME.test(name)) {
    return (
      'the name becomes a folder: expected letters, digits, spaces and . _ - + , = % ( ), ' +
      'with a letter or digit first and no dot or space last'
    );
  }
  if (STORE_FILES.test(name) || WINDOWS_DEVICES.test(name)) {
    return 'the store or the file system keeps this name for itself; choose another';
  }
  return undefined;
}

export function checkCampaignName(name: string): void {
  const fault = nameFault(name);
  if (fault !== undefined) {
    throw new InputError(`"${excerpt(name)}" cannot name a campaign: ${fault}`);
  }
}

export function nameOfFile(file: string): string {
  return basename(file, extname(file));
}
