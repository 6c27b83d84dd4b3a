import { z } from 'zod';
import { readImage } from '#formats/images/read';
import type { ImageSource, LabelImage } from '#numerics/geometry/image';
import { imageMicrostructure } from '#numerics/mesh/microstructure';
import { requireMaterials } from '#numerics/mesh/voxel/labels';
import { digestOf } from '#spec/digest';
import { choice, text, whole } from '#spec/field-types';
import type { Point } from '#spec/point';
import type { Source, SourceSection } from './source.js';

type ImagePoint = Point & { image: ImageSource };

/** Catalogues hold this form, with the labels in Base64. */
type PackedImage = Omit<LabelImage, 'labels'> & { labels: string };

const schema = z
  .strictObject({
    file: text('a file name')
      .optional()
      .describe('A segmented scan, relative to the campaign file'),
    axes: choice(['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'])
      .optional()
      .describe('The axes of the stored array, slowest first'),
    shape: z
      .array(whole({ min: 1 }))
      .min(2)
      .max(3)
      .optional()
      .describe("A raw file's lengths, slowest axis first"),
    dtype: text('an element type, such as uint8').optional().describe("A raw file's element type"),
  })
  .describe('A segmented scan in place of generated cells');

export const imageSection: SourceSection<z.output<typeof schema>> = {
  field: 'image',
  noun: 'an image',
  schema,
  mainField: 'file',
  async resolve({ file, ...layout }, { size, findFile }) {
    return { image: { ...(await findFile(file)), ...(size && { size }), ...layout } };
  },
};

/** A segmented scan. */
export const imageSource: Source<LabelImage> = {
  section: imageSection,
  isSampled: false,
  serves: ({ image }) => image !== undefined,
  key: ({ image }: ImagePoint) => ({ image: keyOf(image) }),
  columns: () => [],
  cost: () => 0,
  preview: ({ image }: ImagePoint) => ({
    image: { voxels: image.shape?.reduce((count, length) => count * length, 1) },
  }),

  attachment: ({ image, phases }: ImagePoint) => ({
    key: keyOf(image),
    read: () => readImage(image),
    check: (scan) => checkLabels(scan, phases),
    pack: ({ size, shape, labels }): PackedImage => ({
      size,
      shape,
      labels: Buffer.from(labels).toString('base64'),
    }),
    unpack: ({ size, shape, labels }: PackedImage) => ({
      size,
      shape,
      labels: new Uint8Array(Buffer.from(labels, 'base64')),
    }),
  }),

  generate: (_point, _candidate, scan) => ({
    microstructure: imageMicrostructure(scan),
    values: {},
  }),
};

function keyOf(image: ImageSource): string {
  return digestOf({ ...image, path: undefined });
}

const familiesThatSuffice = new WeakMap<LabelImage, number>();

/** The check reads every voxel, and only fewer families can change its verdict. */
function checkLabels(scan: LabelImage, phases: Point['phases']): void {
  if (phases.families.length < (familiesThatSuffice.get(scan) ?? Infinity)) {
    requireMaterials(scan, phases);
    familiesThatSuffice.set(scan, phases.families.length);
  }
}
