// Prisma's own schema diff, run from its WebAssembly build so that nothing is downloaded.

import { readFileSync } from 'node:fs';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import { schemaFor } from './build-prisma.js';

/** The schema as it was when the newest migration was written. */
export const MIGRATED_SCHEMA = 'infra/migrations/migrated.prisma';

const wasm = readFileSync('node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm');
const { instance } = await WebAssembly.instantiate(wasm, { './schema_engine_bg.js': bindings });
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start?.();

/** The SQL that leads from one schema file, or from nothing, to schema.prisma. Empty if equal. */
export async function sqlToCurrentSchema(provider, fromFile) {
  const target = (file) => ({
    tag: 'schemaDatamodel',
    files: [{ path: 'schema.prisma', content: schemaFor(provider, file) }],
  });
  const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaLibSql({ url: ':memory:' }));
  const engine = await bindings.SchemaEngine.new({ datamodels: undefined }, () => {}, adapter);
  const { stdout, exitCode } = await engine.diff({
    from: fromFile === undefined ? { tag: 'empty' } : target(fromFile),
    to: target('schema.prisma'),
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  // A shared database may keep us in any schema, and may not let us create one.
  const sql = stdout.replace(/-- CreateSchema\nCREATE SCHEMA IF NOT EXISTS "public";\n+/, '');
  return exitCode === 0 ? '' : `${sql.trim()}\n`;
}
