// `npm run migration -- <name>` writes the SQL for what changed in schema.prisma.

import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { PROVIDERS } from './build-prisma.js';
import { MIGRATED_SCHEMA, sqlToCurrentSchema } from './schema-diff.js';

const name = process.argv[2];
if (!/^[a-z0-9-]+$/.test(name ?? '')) {
  console.error('Name the migration in lower case: npm run migration -- add-notes');
  process.exit(2);
}

const base = existsSync(MIGRATED_SCHEMA) ? MIGRATED_SCHEMA : undefined;
for (const provider of PROVIDERS) {
  const sql = await sqlToCurrentSchema(provider, base);
  if (sql !== '') {
    const folder = `infra/migrations/${provider}`;
    mkdirSync(folder, { recursive: true });
    const number = String(readdirSync(folder).length + 1).padStart(4, '0');
    writeFileSync(`${folder}/${number}-${name}.sql`, sql);
    console.log(`${folder}/${number}-${name}.sql`);
  }
}
copyFileSync('schema.prisma', MIGRATED_SCHEMA);
