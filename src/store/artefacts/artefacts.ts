import { createHash } from 'node:crypto';
import { digestOf } from '#spec/digest';

/** A blob store for what passes between activities. A lost artefact can be made again. */
export interface Artefacts {
  put(name: string, content: Uint8Array): Promise<void>;
  /** Undefined if the artefact is missing or damaged. */
  get(name: string): Promise<Uint8Array | undefined>;
  has(name: string): Promise<boolean>;
  /** Does nothing if it is missing. */
  remove(name: string): Promise<void>;
  names(): Promise<string[]>;
}

/** Part of stored names: `parcel` is a large payload, and `image` any attachment. */
type Kind = 'parcel' | 'mesh' | 'image' | 'checkpoint';

/** Only a digest of the campaign's name is used, so no name can reach a path or a subject. */
export function artefactName(campaign: string, kind: Kind, key: string): string {
  return `${digestOf(campaign)}-${kind}-${key}`;
}

export async function removeArtefactsOf(artefacts: Artefacts, campaign: string): Promise<void> {
  const prefix = digestOf(campaign);
  for (const name of await artefacts.names()) {
    if (name.startsWith(prefix)) {
      await artefacts.remove(name);
    }
  }
}

const DIGEST_BYTES = 32;

function sha256(content: Uint8Array): Buffer {
  return createHash('sha256').update(content).digest();
}

/** Prefixes each artefact with its SHA-256, and removes one that does not match when read. */
export function withChecksums(plain: Artefacts): Artefacts {
  return {
    ...plain,
    put: (name, content) => plain.put(name, Buffer.concat([sha256(content), content])),
    async get(name) {
      const stored = await plain.get(name);
      if (stored === undefined) {
        return undefined;
      }
      const content = stored.subarray(DIGEST_BYTES);
      if (sha256(content).equals(stored.subarray(0, DIGEST_BYTES))) {
        return content;
      }
      await plain.remove(name);
      return undefined;
    },
  };
}
