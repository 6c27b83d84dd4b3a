/**
 * What a method makes of one quadrilateral: the gradient of a periodic scalar field at a few
 * points, and how a flux at those points enters the balance of each node. A node here is any
 * carrier of unknowns, such as a face.
 */
export interface Element {
  /** Distinct. */
  nodes: number[];
  /** The area that each point stands for. */
  weights: number[];
  /** For each point and node, ∂/∂y and ∂/∂z of the node's shape function. */
  gradients: number[];
  /** The same layout: what the flux at the point, along y and z, adds to the node's balance. */
  balances: number[];
}

export interface Discretization {
  nodeCount: number;
  /** One for each quadrilateral of the section, all with the same number of points. */
  elements: Element[];
  /** The balances are the gradients times the weights, so a symmetric law gives a symmetric system. */
  isGalerkin: boolean;
}

export function galerkinElement(nodes: number[], weights: number[], gradients: number[]): Element {
  const perPoint = 2 * nodes.length;
  const balances = gradients.map((slope, index) => slope * weights[Math.floor(index / perPoint)]);
  return { nodes, weights, gradients, balances };
}
