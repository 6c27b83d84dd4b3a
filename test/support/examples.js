import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './outside.js';

const FOLDER = join(ROOT, 'examples');

/**
 * Every example campaign, with its `# Quick look:` line as typed and as a list of arguments.
 * One that is quick as it stands has no such line.
 */
export function examples() {
  const files = readdirSync(FOLDER, { recursive: true }).filter((file) => file.endsWith('.yaml'));
  return files.sort().map((file) => {
    const path = join(FOLDER, file);
    const line = /^# Quick look:(.*)$/m.exec(readFileSync(path, 'utf8'))?.[1] ?? '';
    const words = [...line.matchAll(/'([^']*)'|\S+/g)];
    const quickArguments = words.map(([word, quoted]) => quoted ?? word);
    return { name: file.slice(0, -'.yaml'.length), path, quickLook: line, quickArguments };
  });
}
