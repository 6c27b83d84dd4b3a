// Generates a Prisma client for each database from the one schema, with no download.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const PROVIDERS = ['sqlite', 'postgresql'];

export function schemaFor(provider, file = 'schema.prisma') {
  const output = resolve('src/store/generated', provider);
  return readFileSync(file, 'utf8')
    .replace('provider = "sqlite"', `provider = "${provider}"`)
    .replace('"generated"', () => JSON.stringify(output));
}

export function buildPrismaClients() {
  for (const provider of PROVIDERS) {
    generate(provider);
  }
}

function generate(provider) {
  // Inside the project, since the generator looks for @prisma/client from the schema's folder.
  mkdirSync('.cache', { recursive: true });
  const folder = mkdtempSync('.cache/prisma-');
  const schema = join(folder, 'schema.prisma');
  writeFileSync(schema, schemaFor(provider));
  // Naming any executable stops the download of an engine that `generate` never runs.
  const env = {
    ...process.env,
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: '1',
  };
  try {
    const args = ['node_modules/prisma/build/index.js', 'generate', '--schema', schema];
    execFileSync(process.execPath, args, { env, stdio: 'pipe' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
