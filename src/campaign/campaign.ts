import type { Phases } from '../materials/material.js';
import type { Vec3 } from '../math/vectors.js';
import type { Filter, Recipe } from '../packing/recipe.js';
import type { Column, Row } from '../table.js';

/** How many samples a point takes. A fixed number has `min` equal to `max` and no `precision`. */
export interface SampleRule {
  min: number;
  max: number;
  /** The wanted half-width of the interval, over the mean. */
  precision?: number;
  /** The result column that `precision` applies to. */
  of?: string;
}

/** A segmented scan that stands in for generated cells. */
export interface ImageSource {
  /** Absolute. Results are keyed by `digest`, never by the path. */
  path: string;
  /** SHA-256 of the file. */
  digest: string;
  /** The box, if `cell.size` gives one. */
  size?: Vec3;
  /** The axes of the stored array, slowest first, such as `zyx`. */
  axes?: string;
  /** For raw files: the stored array's lengths, slowest first, and its element type. */
  shape?: number[];
  dtype?: string;
}

export interface AnalysisSettings {
  type: string;
}

/** One fully resolved and validated design point. Plain JSON. */
export interface Point<Settings extends AnalysisSettings = AnalysisSettings> {
  index: number;
  /** The values of the swept fields, by column name. */
  swept: Row;
  seed: number;
  /** Absent beside an image or a given cell. */
  recipe?: Recipe;
  filter?: Filter;
  image?: ImageSource;
  /** Materials that the file leaves out are empty objects. */
  phases: Phases;
  analysis: Settings;
  models: string[];
  samples: SampleRule;
  confidence: number;
}

/** A campaign file, read, expanded and validated. Plain JSON. */
export interface Campaign {
  name: string;
  /** The file's content with `--set` applied and keys in their standard spelling. */
  document: Record<string, unknown>;
  sweptColumns: Column[];
  /** Every modulus was typed without a unit, so stresses come out in the typed unit, not in Pa. */
  bareModuli: boolean;
  warnings: string[];
  points: Point[];
}
