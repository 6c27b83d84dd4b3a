import { randomUUID } from 'node:crypto';
import { packJson, unpackJson } from '../packed-json.js';
import { type Artefacts, artefactName } from './artefacts.js';

/** A JSON value in a workflow: inline if small, else an artefact's name (a claim check). */
export type PayloadRef = { inline: string } | { artefact: string };

/** A round of 600 payloads, each in the history twice, stays well under Temporal's 50 MB. */
const MAX_INLINE_BYTES = 18_000;

export async function storePayload(
  artefacts: Artefacts,
  campaign: string,
  value: unknown,
): Promise<PayloadRef> {
  const packed = packJson(value);
  if (packed.length <= MAX_INLINE_BYTES) {
    return { inline: Buffer.from(packed).toString('base64') };
  }
  const artefact = artefactName(campaign, 'parcel', randomUUID());
  await artefacts.put(artefact, packed);
  return { artefact };
}

/** Undefined if its artefact was lost. */
export async function loadPayload<Value>(artefacts: Artefacts, ref: PayloadRef) {
  const packed =
    'inline' in ref ? Buffer.from(ref.inline, 'base64') : await artefacts.get(ref.artefact);
  return packed && unpackJson<Value>(packed);
}

export async function discardPayload(artefacts: Artefacts, ref: PayloadRef): Promise<void> {
  if ('artefact' in ref) {
    await artefacts.remove(ref.artefact);
  }
}
