import type { ShapeName } from '../cell.js';
import { crossedSpheroids } from './crossed-spheroids.js';
import { cylinder } from './cylinder.js';
import { drilledSphere } from './drilled-sphere.js';
import { drilledSpheroid } from './drilled-spheroid.js';
import { fibre } from './fibre.js';
import type { Shape } from './shape.js';
import { sphere } from './sphere.js';
import { spheroid } from './spheroid.js';

export const SHAPES: Record<ShapeName, Shape> = {
  sphere,
  spheroid,
  'drilled-sphere': drilledSphere,
  'crossed-spheroids': crossedSpheroids,
  'drilled-spheroid': drilledSpheroid,
  cylinder,
  fibre,
};

export const SHAPE_NAMES = Object.keys(SHAPES) as [ShapeName, ...ShapeName[]];
