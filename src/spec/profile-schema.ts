import { z } from 'zod';
import { type Profile, surveyProfile } from '#numerics/math/profile';
import { roundTo } from '#numerics/math/scalars';
import { choice, quantity, share } from './field-types.js';

const ROUNDING = 1e-12;

const polynomial = z.strictObject({
  polynomial: z
    .array(quantity('number'))
    .min(1)
    .describe('The coefficients of 1, x, x², … in the fraction.'),
});

const table = z.strictObject({
  table: z
    .array(z.tuple([share(), share()]))
    .min(2)
    .refine(
      (rows) => rows.every(([position], index) => index === 0 || position >= rows[index - 1][0]),
      'the positions of a table must not fall from row to row',
    )
    .describe('Rows of [x, fraction], joined by straight lines and level beyond the ends.'),
});

const gaussian = z.strictObject({
  gaussian: z
    .strictObject({
      amplitude: quantity('number').describe('The height of the bell.'),
      rate: quantity('number', { min: 0 }).describe('How fast the bell falls off.'),
      centre: quantity('number').describe('The position of its top.'),
      offset: quantity('number').default(0).describe('A constant that is added.'),
      slope: quantity('number').default(0).describe('A slope that is added.'),
    })
    .describe('amplitude·exp(−rate·(x − centre)²) + offset + slope·x'),
});

/** A fraction along x in [0, 1]. Check its range with `profileFault`, which knows the mean. */
export const profileSchema = z.union([
  choice(['uniform', 'linear', 'sigmoid']),
  polynomial,
  table,
  gaussian,
]) satisfies z.ZodType<Profile>;

/** Says so if the profile leaves the range from 0 to 1. */
export function profileFault(profile: Profile, meanFraction: number): string | undefined {
  const { least, largest } = surveyProfile(profile, meanFraction);
  if (least >= -ROUNDING && largest <= 1 + ROUNDING) {
    return undefined;
  }
  const reached = roundTo(least < -ROUNDING ? least : largest, 4);
  return `the profile reaches a fraction of ${reached}; it must stay between 0 and 1`;
}
