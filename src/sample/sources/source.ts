import type { z } from 'zod';
import type { Preview } from '#analyses/analysis';
import type { Vec3 } from '#numerics/math/vectors';
import type { Microstructure } from '#numerics/mesh/microstructure';
import type { Point } from '#spec/point';
import type { Column, Row } from '#table';

export interface Generated {
  /** Absent if the analysis takes none, or if none was reached: then `reason` says why. */
  microstructure?: Microstructure;
  /** The values of the source's columns. */
  values: Row;
  reason?: string;
}

/** The field of the campaign file that puts a source in the place of generated particles. */
export interface SourceSection<Settings = unknown> {
  field: string;
  /** As a message names it, such as `an image`. */
  noun: string;
  /** A strict object with a description. Each of its fields can be swept. */
  schema: z.ZodType<Settings>;
  /** The field whose value alone may stand for the section, as in `image: scan.npy`. */
  mainField?: string;
  /** What the settings add to the point, as plain JSON. */
  resolve(settings: Settings, context: SectionContext): Promise<Partial<Point>>;
}

export interface SectionContext {
  /** The box, if `cell.size` gives one. */
  size?: Vec3;
  /** The absolute path and the SHA-256 of the file that the section's field `file` names. */
  findFile(name: string | undefined): Promise<{ path: string; digest: string }>;
}

/** A user's file, which workers may not see: it is read on submission, stored, and sent to them. */
export interface Attachment<Content = unknown> {
  /** Equal for equal content, wherever the file lies. */
  key: string;
  read(): Content;
  /** Throws an `InputError` if the content does not suit the point. */
  check(content: Content): void;
  /** To plain JSON, and back. */
  pack(content: Content): unknown;
  unpack(packed: unknown): Content;
}

/** Where a point's microstructures come from. Each depends only on the key and its number. */
export interface Source<Content = unknown> {
  section?: SourceSection;
  /** False if there is nothing to sample, so that a point is solved once. */
  isSampled: boolean;
  serves(point: Point): boolean;
  /** Plain JSON with all that decides the microstructures, apart from the seed. */
  key(point: Point): object;
  /** What the source adds to a sample's row. */
  columns(point: Point): Column[];
  /** The rough seconds that one microstructure takes to make. */
  cost(point: Point): number;
  preview(point: Point): Omit<Preview, 'substitute'>;
  attachment?(point: Point): Attachment<Content>;
  /** `content` is that of the attachment, or the cell that a command was given. */
  generate(point: Point, candidate: number, content: Content): Generated;
}
