// Writes the campaign's JSON Schema from the compiled field schemas, so run it after the compiler.

import { writeFileSync } from 'node:fs';
import { campaignJsonSchema } from '../dist/src/campaign/schema/json-schema.js';

const target = new URL('../dist/campaign.schema.json', import.meta.url);
writeFileSync(target, `${JSON.stringify(campaignJsonSchema())}\n`);
