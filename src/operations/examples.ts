// The package's example campaigns, and a user's own copy of one to start from.

import { constants, existsSync } from 'node:fs';
import { copyFile, mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { nameFault, nameOfFile } from '#campaign/name';
import { InputError, messageOf } from '#errors';
import { matchName, nearestName } from '#formats/text/names';
import { packagePath } from '#version';

export interface Example {
  /** Its path under examples/, without the ending. */
  name: string;
  /** The first sentence of its opening comment. */
  summary: string;
}

const SCHEMA_LINE = /^# yaml-language-server:.*\n/m;
const DATA_FILE = /^[^#\n]*\b(?:points|image|file): *([\w.-]+\.[a-z]+)/gm;

export async function listExamples(): Promise<Example[]> {
  const files = await readdir(packagePath('examples'), { recursive: true });
  const names = files
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => file.slice(0, -'.yaml'.length).replaceAll(sep, '/'))
    .sort();
  return Promise.all(names.map(async (name) => ({ name, summary: summaryOf(await read(name)) })));
}

/** Writes the example to `file`, named after that file, with any data it reads. Never overwrites. */
export async function copyExample(
  typed: string,
  file: string,
): Promise<{ example: string; files: string[] }> {
  if (!/^\.ya?ml$/i.test(extname(file))) {
    throw new InputError(
      `${file}: give a file name that ends in .yaml, and choose an example with --example`,
    );
  }
  const example = await findExample(typed);
  const text = await read(example);
  const dataFiles = [...new Set([...text.matchAll(DATA_FILE)].map((match) => match[1]))];
  const besideCopy = (name: string) => join(dirname(file), name);
  const files = [file, ...dataFiles.map(besideCopy)];
  const existing = files.find((path) => existsSync(path));
  if (existing !== undefined) {
    throw new InputError(`${existing} exists already and is left as it is; give another file name`);
  }
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, personalize(text, nameOfFile(file)), { flag: 'wx' });
    for (const name of dataFiles) {
      const source = packagePath('examples', dirname(example), name);
      await copyFile(source, besideCopy(name), constants.COPYFILE_EXCL);
    }
  } catch (error) {
    throw new InputError(`${file} cannot be written: ${messageOf(error)}`);
  }
  return { example, files };
}

/** By its whole name or, if that is unique, without its folder. */
async function findExample(typed: string): Promise<string> {
  const names = (await listExamples()).map(({ name }) => name);
  const wanted = typed.replace(/^examples\/|\.yaml$/g, '');
  const inFolders = names.filter((name) => matchName(wanted, [basename(name)]));
  const found = matchName(wanted, names) ?? (inFolders.length === 1 ? inFolders[0] : undefined);
  if (found === undefined) {
    const nearest = inFolders.join(' or ') || nearestName(wanted, names);
    const hint = nearest ? ` (did you mean ${nearest}?)` : '';
    throw new InputError(
      `there is no example "${typed}"${hint}; \`rvesweep init --list\` shows them`,
    );
  }
  return found;
}

async function read(example: string): Promise<string> {
  const text = await readFile(packagePath('examples', `${example}.yaml`), 'utf8');
  return text.replaceAll('\r\n', '\n').replace(SCHEMA_LINE, '');
}

function summaryOf(text: string): string {
  const comment = /^(?:# .*\n)*/.exec(text)?.[0] ?? '';
  const prose = comment.replace(/^# (Quick look:.*)?/gm, '').replaceAll('\n', ' ');
  return prose.split(/(?<!\bal|\bFigs?|\bEqs?)[.?](?: |$)/)[0].trim();
}

/** Two copies of one example get two names, so that their tables do not replace each other. */
function personalize(text: string, name: string): string {
  const schema = pathToFileURL(packagePath('dist', 'campaign.schema.json'));
  const spelt = /^(null|true|false)$/i.test(name) ? `"${name}"` : name;
  const named = nameFault(name) ? text : text.replace(/^name: *[^\s#]+/m, () => `name: ${spelt}`);
  return `# yaml-language-server: $schema=${schema}\n${named}`;
}
