export interface QuadratureRule {
  nodes: Float64Array;
  weights: Float64Array;
}

/** The Gauss-Legendre rule with `count` nodes on [from, to]. */
export function gaussLegendre(count: number, from = -1, to = 1): QuadratureRule {
  const nodes = new Float64Array(count);
  const weights = new Float64Array(count);
  const halfLength = (to - from) / 2;
  for (let index = 0; index < count; index++) {
    // Newton's method on the Legendre polynomial, from the asymptotic estimate of its root.
    let root = -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let step = 0; step < 6; step++) {
      const { value, slope } = legendre(count, root);
      root -= value / slope;
    }
    nodes[index] = from + halfLength * (root + 1);
    weights[index] = (2 * halfLength) / ((1 - root * root) * legendre(count, root).slope ** 2);
  }
  return { nodes, weights };
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let k = 2; k <= degree; k++) {
    const next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
    previous = value;
    value = next;
  }
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}
