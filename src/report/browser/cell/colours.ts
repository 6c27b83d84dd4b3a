import { Color } from 'three';

const FAMILY_COLOURS = ['#3b8fc7', '#e07b33', '#2fae88', '#cc79a7', '#d9b23a', '#8468b3'];

export function familyColour(family = 0): Color {
  return new Color(FAMILY_COLOURS[family % FAMILY_COLOURS.length]);
}

/** Where a face of the box cuts a particle. */
export function cutColour(family?: number): Color {
  return familyColour(family).lerp(new Color('white'), 0.22);
}

export const COATING_COLOUR = new Color('#e8c98f');
