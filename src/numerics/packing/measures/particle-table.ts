import type { Cell } from '#numerics/geometry/cell';
import { particleVolume, proportionsOf } from '#numerics/geometry/form';
import { placeHulls } from '#numerics/geometry/placed-hulls';
import { SHAPES } from '#numerics/geometry/shapes/index';
import { NO_ROTATION } from '#numerics/math/vectors';
import { type Column, floatColumn, integerColumn, type Row, textColumn } from '#table';

const AXES = ['X', 'Y', 'Z'];

/** Lengths are in the unit of the cell's size, which is m if it was given with a unit. */
export const particleColumns: Column[] = [
  integerColumn('particle', "The particle's place in its cell, from 0"),
  integerColumn('family', "The particle's family, from 0"),
  textColumn('shape', "The particle's shape"),
  ...AXES.map((axis) =>
    floatColumn(`center${axis}`, 'm', `The centre, along ${axis.toLowerCase()}`),
  ),
  floatColumn('radius', 'm', 'The transverse semi-axis, without any coating'),
  floatColumn('aspectRatio', '1', 'The semi-axis along the axis of symmetry, over the radius'),
  floatColumn('boreRatio', '1', 'The radius of the bores, over the radius'),
  textColumn('boreAxis', 'Whether a drilled spheroid is bored along its axis or across it'),
  floatColumn('coatingRatio', '1', 'The thickness of the coating, over the radius'),
  ...['W', ...AXES].map((part) =>
    floatColumn(
      `rotation${part}`,
      '1',
      "The unit quaternion from the particle's frame to the cell's",
    ),
  ),
  ...AXES.map((axis) =>
    floatColumn(`axis${axis}`, '1', "The particle's own x axis, a unit vector"),
  ),
  floatColumn('volume', 'm^3', 'The solid volume, without any coating'),
  floatColumn('nearestGap', 'm', 'The surface distance to the nearest neighbour'),
  integerColumn('nearestParticle', 'That neighbour, which may be an image of the particle itself'),
];

export function particleRows(cell: Cell): Row[] {
  const placed = placeHulls(cell);
  return cell.particles.map((particle, index) => {
    const { defaults } = SHAPES[particle.shape];
    const { aspectRatio, boreRatio, boreAxis } = proportionsOf(particle);
    const [centerX, centerY, centerZ] = particle.center;
    const [rotationW, rotationX, rotationY, rotationZ] = particle.rotation ?? NO_ROTATION;
    const { axis } = placed.hulls[index];
    const gap = Math.max(0, placed.nearestGap(index));
    return {
      particle: index,
      family: particle.family ?? 0,
      shape: particle.shape,
      centerX,
      centerY,
      centerZ,
      radius: particle.radius,
      aspectRatio: defaults.aspectRatio ? aspectRatio : null,
      boreRatio: defaults.boreRatio ? boreRatio : null,
      boreAxis: defaults.boreAxis ? boreAxis : null,
      coatingRatio: particle.coatingRatio ?? null,
      rotationW,
      rotationX,
      rotationY,
      rotationZ,
      axisX: axis.x,
      axisY: axis.y,
      axisZ: axis.z,
      volume: particleVolume(particle, cell.size),
      nearestGap: gap * Math.min(...cell.size),
      nearestParticle: placed.nearest,
    };
  });
}
