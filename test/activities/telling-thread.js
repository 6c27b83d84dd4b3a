// A worker's thread that tells which ES modules were loaded on it by require().

import { createRequire } from 'node:module';
import { isModuleNamespaceObject } from 'node:util/types';
import '#activities/compute/thread';

export function requiredEsModules() {
  return Object.values(createRequire(import.meta.url).cache)
    .filter((module) => isModuleNamespaceObject(module.exports))
    .map((module) => module.filename);
}
