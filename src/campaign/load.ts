import { dirname } from 'node:path';
import { InputError } from '#errors';
import { readText } from '#formats/text/read-text';
import type { Campaign } from '#spec/point';
import { LIMITS } from './document/limits.js';
import { faultAt, formatNode } from './document/messages.js';
import {
  childOf,
  isAbsent,
  isScalar,
  type Node,
  plainOf,
  treeOf,
  withValue,
} from './document/tree.js';
import { parseTree } from './document/yaml.js';
import { nameFault, nameOfFile } from './name.js';
import type { Purpose } from './point/purpose.js';
import { resolvePoints } from './point/resolve.js';
import { standardize } from './schema/spelling.js';
import { expand, readAxes } from './sweep/design.js';
import { applyOverrides } from './sweep/overrides.js';
import { standardizeSweep } from './sweep/sweep-section.js';

export interface LoadOptions {
  /** Overrides, each as `path=value`. */
  set?: string[];
  /** What the caller needs of the campaign; `all` by default. */
  needs?: Purpose;
  /** A segmented scan, in place of `image.file` and of generated cells. */
  image?: string;
}

/** What an object is called in messages, and in the store unless it has a `name`. */
const OBJECT_NAME = 'campaign';

/**
 * Reads a campaign from a YAML or JSON file, or from an object of the same form, and validates
 * every point. Throws an `InputError` that names the line and the field of what is wrong.
 */
export async function loadCampaign(
  source: string | object,
  options: LoadOptions = {},
): Promise<Campaign> {
  const file = typeof source === 'string' ? source : undefined;
  const written = standardizeCampaign(
    file === undefined ? treeOf(source, OBJECT_NAME) : await readTree(file),
  );
  const { root, fixed } = applyOverrides(written, options.set ?? []);
  const name = nameOf(root, file);
  const folder = dirname(file ?? '.');
  const axes = await readAxes(root, folder);
  const context = { needs: options.needs ?? 'all', image: options.image, folder, written };
  const resolved = await resolvePoints(expand(root, axes, fixed), axes, context);
  return { name, document: plainOf(root, true) as Campaign['document'], ...resolved };
}

/** What `loadCampaign` returned, or what it takes: a file's path or an object of the file's form. */
export type CampaignSource = Campaign | string | object;

export async function campaignFrom(
  source: CampaignSource,
  options?: LoadOptions,
): Promise<Campaign> {
  if (typeof source !== 'object' || source === null || !('sweptColumns' in source)) {
    return loadCampaign(source, options);
  }
  const campaign = source as Campaign;
  // An image changes what is valid, so the campaign is checked again with it.
  return options?.image === undefined ? campaign : loadCampaign(campaign.document, options);
}

async function readTree(file: string): Promise<Node> {
  return parseTree(await readText(file, LIMITS.fileBytes), (line) => `${file}:${line}`);
}

function standardizeCampaign(tree: Node): Node {
  if (!tree.entries?.size) {
    const found = isAbsent(tree) || tree.entries ? 'this is empty' : 'this is no campaign';
    const expected =
      'expected fields such as matrix and particles; `rvesweep init` writes an example';
    throw new InputError(`${tree.origin}: ${found}: ${expected}`);
  }
  const root = standardize(tree, []);
  const sweep = childOf(root, 'sweep');
  return sweep ? withValue(root, ['sweep'], standardizeSweep(sweep)) : root;
}

function nameOf(root: Node, file: string | undefined): string {
  const node = childOf(root, 'name');
  if (isAbsent(node)) {
    const name = file === undefined ? OBJECT_NAME : nameOfFile(file).normalize();
    const fault = nameFault(name);
    if (fault !== undefined) {
      throw new InputError(
        `${file}: add a name field, as the file's own name will not do: ${fault}`,
      );
    }
    return name;
  }
  const name = formatNode(node).normalize();
  const fault = isScalar(node) ? nameFault(name) : 'expected a name';
  if (fault !== undefined) {
    throw faultAt(node, ['name'], fault);
  }
  return name;
}
