import type { ImageSource } from '#numerics/geometry/image';
import type { Phases } from '#numerics/materials/material';
import type { Filter, Recipe } from '#numerics/packing/recipe/recipe';
import type { Column, Row } from '#table';

/** How many samples a point takes. A fixed number has `min` equal to `max` and no `precision`. */
export interface SampleRule {
  min: number;
  max: number;
  /** The wanted half-width of the interval, over the mean. */
  precision?: number;
  /** The result column that `precision` applies to. */
  of?: string;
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
  /** `recipe` with `filter`, `image` or `source` describes the microstructure. */
  recipe?: Recipe;
  filter?: Filter;
  image?: ImageSource;
  /** The settings of any source that has no field of its own here. */
  source?: { type: string };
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
