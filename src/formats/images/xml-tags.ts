// A VTK file with raw appended data is not well-formed XML, so no XML library reads it.

export interface Tag {
  name: string;
  attributes: Record<string, string | undefined>;
  /** The bytes up to the next tag. For `AppendedData`, all up to its end tag. */
  text: Buffer;
}

/** The opening tags in order. */
export function tagsOf(bytes: Buffer): Tag[] {
  const tags: Tag[] = [];
  let start = bytes.indexOf('<');
  while (start >= 0) {
    const isComment = bytes.toString('latin1', start, start + 4) === '<!--';
    const end = bytes.indexOf(isComment ? '-->' : '>', start);
    if (end < 0) {
      break;
    }
    const source = bytes.toString('utf8', start + 1, end);
    const name = /^\w*/.exec(source)?.[0] ?? '';
    const isLast = name === 'AppendedData';
    const next = isLast ? bytes.lastIndexOf('</AppendedData') : bytes.indexOf('<', end);
    if (name !== '') {
      const text = bytes.subarray(end + 1, next < 0 ? bytes.length : next);
      tags.push({ name, attributes: attributesOf(source), text });
    }
    start = isLast ? -1 : next;
  }
  return tags;
}

function attributesOf(source: string): Tag['attributes'] {
  const pairs = [...source.matchAll(/(\w+)\s*=\s*(["'])(.*?)\2/gs)];
  return Object.fromEntries(pairs.map(([, name, , value]) => [name, value]));
}
