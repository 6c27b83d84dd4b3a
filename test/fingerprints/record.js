// `npm run fingerprints` records new cases, and all cases of a version that was raised. Under an
// unchanged version it keeps what is stored, so that recording cannot hide a change.

import { writeFileSync } from 'node:fs';
import { fileOf, fingerprintOf, KINDS, readStored } from './fingerprints.js';

for (const kind of KINDS) {
  const stored = readStored(kind);
  const kept = stored.version === kind.version ? stored.fingerprints : {};
  const lines = [];
  for (const name of Object.keys(kind.cases)) {
    const fingerprint = kept[name] ?? (await fingerprintOf(kind, name));
    lines.push(`${JSON.stringify(name)}: ${JSON.stringify(fingerprint)}`);
    if (kept[name] === undefined) {
      console.log(`Recorded ${kind.name}: ${name}`);
    }
  }
  const text = `{"version": ${kind.version}, "fingerprints": {\n${lines.join(',\n')}\n}}\n`;
  writeFileSync(fileOf(kind), text);
}
