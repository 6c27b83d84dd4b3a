import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError } from '#errors';
import { unreadable } from '#formats/text/read-text';
import { SOURCE_SECTIONS } from '#sample/sources/registry';
import type { SourceSection } from '#sample/sources/source';
import type { Point } from '#spec/point';
import { describeProblem, refuse } from '../document/messages.js';
import type { Node, Path } from '../document/tree.js';
import type { Sections } from '../schema/campaign-schema.js';

/** The section, if any, that the campaign gives in the place of generated particles. */
export function substituteIn(sections: Sections, tree: Node): SourceSection | undefined {
  const [first, second] = SOURCE_SECTIONS.filter(({ field }) => sections[field] !== undefined);
  if (second !== undefined) {
    const message = `give either ${first.field} or ${second.field}, not both`;
    refuse(tree, [{ path: [second.field], message }]);
  }
  return first;
}

/** Resolves the sources' sections. A file is read once, however many points name it. */
export class SourceResolver {
  private readonly digests = new Map<string, string>();

  /** `replacement` stands in for the section's file, and is relative to the working folder. */
  constructor(
    private readonly folder: string,
    private readonly replacement?: string,
  ) {}

  resolve(section: SourceSection, sections: Sections, tree: Node): Promise<Partial<Point>> {
    const { field } = section;
    const findFile = (name: string | undefined) =>
      this.replacement === undefined
        ? this.locate(name, [field, 'file'], tree)
        : this.identify(resolve(this.replacement));
    return section.resolve(sections[field] ?? {}, { size: sections.cell?.size, findFile });
  }

  private async locate(file: string | undefined, path: Path, tree: Node) {
    const fault = (message: string) => new InputError(describeProblem(tree, { path, message }));
    if (file === undefined) {
      throw fault('missing; expected a file name');
    }
    return this.identify(resolve(this.folder, file)).catch((error: InputError) => {
      throw fault(error.message);
    });
  }

  private async identify(path: string) {
    const digest = this.digests.get(path) ?? (await digestOfFile(path));
    this.digests.set(path, digest);
    return { path, digest };
  }
}

async function digestOfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    // The file is opened again by its path, which a pipe would not allow.
    if (!(await stat(path)).isFile()) {
      throw new Error('this is not a file');
    }
    for await (const chunk of createReadStream(path)) {
      hash.update(chunk);
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  return hash.digest('hex');
}
