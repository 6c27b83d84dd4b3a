import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { unreadable } from '../../formats/text/read-text.js';
import type { ImageSource } from '../campaign.js';
import type { Sections } from '../schema/campaign-schema.js';
import { describeProblem } from '../source/faults.js';
import type { Node } from '../source/tree.js';

/** Finds the points' images. A file is read once, however many points name it. */
export class ImageFinder {
  private readonly digests = new Map<string, string>();

  /** `replacement` stands in for `image.file`, and is relative to the working folder. */
  constructor(
    private readonly folder: string,
    private readonly replacement?: string,
  ) {}

  async find({ image, cell }: Sections, tree: Node): Promise<ImageSource> {
    const { file, ...layout } = image ?? {};
    const source =
      this.replacement === undefined
        ? await this.locate(file, tree)
        : await this.identify(resolve(this.replacement));
    return { ...source, ...(cell?.size && { size: cell.size }), ...layout };
  }

  private async locate(file: string | undefined, tree: Node) {
    const fault = (message: string) =>
      new InputError(describeProblem(tree, { path: ['image', 'file'], message }));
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
    // Workers open the image again by its path, which a pipe would not allow.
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
