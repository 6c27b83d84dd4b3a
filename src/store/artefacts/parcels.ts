import { randomUUID } from 'node:crypto';
import { packJson, unpackJson } from '../packed-json.js';
import { type Artefacts, artefactName } from './artefacts.js';

/** A JSON value on its way through a workflow: in the payload if small, else as an artefact. */
export type Parcel = { inline: string } | { artefact: string };

/** A round of 600 parcels, each in the history twice, stays well under Temporal's 50 MB. */
const MAX_INLINE_BYTES = 18_000;

export async function wrap(
  artefacts: Artefacts,
  campaign: string,
  value: unknown,
): Promise<Parcel> {
  const packed = packJson(value);
  if (packed.length <= MAX_INLINE_BYTES) {
    return { inline: Buffer.from(packed).toString('base64') };
  }
  const artefact = artefactName(campaign, 'parcel', randomUUID());
  await artefacts.put(artefact, packed);
  return { artefact };
}

/** Undefined if the parcel's artefact was lost. */
export async function unwrap<Value>(artefacts: Artefacts, parcel: Parcel) {
  const packed =
    'inline' in parcel
      ? Buffer.from(parcel.inline, 'base64')
      : await artefacts.get(parcel.artefact);
  return packed && unpackJson<Value>(packed);
}

export async function discardParcel(artefacts: Artefacts, parcel: Parcel): Promise<void> {
  if ('artefact' in parcel) {
    await artefacts.remove(parcel.artefact);
  }
}
