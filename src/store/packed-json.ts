import { deflateSync, inflateSync } from 'node:zlib';

export function packJson(value: unknown): Uint8Array {
  return deflateSync(JSON.stringify(value));
}

export function unpackJson<Value>(bytes: Uint8Array): Value {
  return JSON.parse(inflateSync(bytes).toString());
}
