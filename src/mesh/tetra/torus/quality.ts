const REGULAR_VOLUME = Math.sqrt(432);
/** Only elements this poor can have a circumradius that matters. */
const POOR = 0.3;
/** Makes a shape factor of 0.01 as poor as that. */
const SHAPE_FACTOR_WEIGHT = 3;

/**
 * The signed volume over that of the regular tetrahedron with the same root-mean-square edge,
 * from the three edges at one corner and the sum of all six squared. That ratio does not tell a
 * harmless wedge from a cap with an angle near 180°, so poor elements answer for their shape
 * factor as well.
 */
export function qualityOfSpans(spans: Float64Array, squares: number): number {
  const determinant =
    spans[0] * (spans[4] * spans[8] - spans[5] * spans[7]) +
    spans[1] * (spans[5] * spans[6] - spans[3] * spans[8]) +
    spans[2] * (spans[3] * spans[7] - spans[4] * spans[6]);
  const ratio = (REGULAR_VOLUME * determinant) / (squares * Math.sqrt(squares));
  if (ratio <= 0 || ratio >= POOR) {
    return ratio;
  }
  return Math.min(ratio, SHAPE_FACTOR_WEIGHT * Math.sqrt(shapeFactor(spans, determinant)));
}

/** The volume over that of the regular tetrahedron with the same circumradius. */
function shapeFactor(spans: Float64Array, determinant: number): number {
  let radiusSquared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    let centre = 0;
    for (let u = 0; u < 9; u += 3) {
      const v = (u + 3) % 9;
      const w = (u + 6) % 9;
      const lengthSquared = spans[u] ** 2 + spans[u + 1] ** 2 + spans[u + 2] ** 2;
      const area = spans[v + next] * spans[w + last] - spans[v + last] * spans[w + next];
      centre += (lengthSquared * area) / (2 * determinant);
    }
    radiusSquared += centre * centre;
  }
  return ((3 * Math.sqrt(3)) / 16) * (determinant / (radiusSquared * Math.sqrt(radiusSquared)));
}
