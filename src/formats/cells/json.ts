import { InputError, messageOf } from '#errors';
import type { Cell } from '#numerics/geometry/cell';
import {
  type Listing,
  PARTICLE_FIELDS,
  type Refuse,
  readName,
  readParticle,
  readSize,
  unexpected,
} from './particle.js';

const FORMAT = 'rvesweep-cell/1';

export function parseCellJson(text: string, file: string): Listing {
  const refuse: Refuse = (message) => {
    throw new InputError(`${file}: ${message}`);
  };
  const document = parseJson(text, file);
  const declared = (document as { format?: unknown } | null)?.format ?? FORMAT;
  if (String(declared).trim().toLowerCase() !== FORMAT) {
    refuse(unexpected('format', declared, `"${FORMAT}", the format that this version reads`));
  }
  const { size, particles } = fieldsOf(document, ['format', 'size', 'particles'], refuse);
  if (!Array.isArray(particles)) {
    refuse(unexpected('particles', particles, 'a list'));
  }
  const nameOf = (index: number) => `particle ${index}`;
  return {
    size: size === undefined ? undefined : readSize(size, refuse),
    particles: particles.map((entry, index) => {
      const refuseEntry: Refuse = (message) => refuse(`${nameOf(index)}: ${message}`);
      return readParticle(fieldsOf(entry, PARTICLE_FIELDS, refuseEntry), refuseEntry);
    }),
    nameOf,
  };
}

/** One particle a line. */
export function* jsonLines({ size, particles }: Cell): Generator<string> {
  yield `{"format": "${FORMAT}", "size": ${JSON.stringify(size)}, "particles": [`;
  for (const [index, { shape, center, radius, ...others }] of particles.entries()) {
    const comma = index < particles.length - 1 ? ',' : '';
    yield `${JSON.stringify({ shape, center, radius, ...others })}${comma}`;
  }
  yield ']}';
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/\p{Cc}+/gu, ' ');
    const position = /position (\d+)/.exec(cause)?.[1];
    const line = position ? `:${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new InputError(`${file}${line}: this is not valid JSON: ${cause}`);
  }
}

/** The object's values by their standard names. A null counts as left out. */
function fieldsOf<const Name extends string>(
  given: unknown,
  names: readonly Name[],
  refuse: Refuse,
): Partial<Record<Name, unknown>> {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    return refuse(`expected an object with fields such as ${names.slice(0, 3).join(', ')}`);
  }
  const fields: Partial<Record<Name, unknown>> = {};
  for (const [key, value] of Object.entries(given)) {
    const name = readName('a field', key, names, refuse);
    if (name in fields) {
      refuse(`${name} is given twice`);
    }
    fields[name] = value ?? undefined;
  }
  return fields;
}
