import { MEGABYTE } from '#formats/text/read-text';

/** Beyond these a campaign is refused before any work. docs/campaign.md lists them. */
export const LIMITS = {
  fileBytes: 2 * MEGABYTE,
  pointsFileBytes: 50 * MEGABYTE,
  nesting: 20,
  aliases: 10_000,
  /** Keys' values and list entries, with every alias written out. */
  values: 2_000_000,
  points: 200_000,
  samples: 1_000_000,
  /** A label of an image is one byte, and 0 is the matrix. */
  families: 255,
  nameLength: 100,
} as const;
