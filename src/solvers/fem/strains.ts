import { NODES, type Rule, ShapeGradients } from './element.js';
import type { MeshSolution } from './solve.js';

/** The strain of every load case at the points of one element at a time. */
export class ElementStrains {
  readonly shapes: ShapeGradients;
  /** By point, then load case, then component. */
  readonly strains: Float64Array;
  private readonly nodal: Float64Array;

  constructor(
    private readonly solution: MeshSolution,
    rule: Rule,
  ) {
    const { mesh, physics } = solution.model;
    this.shapes = new ShapeGradients(mesh, rule);
    this.strains = new Float64Array(this.shapes.pointCount * physics.loads ** 2);
    this.nodal = new Float64Array(NODES);
  }

  moveTo(element: number): void {
    const { fluctuation, model } = this.solution;
    const { components, loads, lanes } = model.physics;
    const { elements } = model.mesh;
    this.shapes.moveTo(element);
    this.strains.fill(0);
    for (let load = 0; load < loads; load++) {
      for (let point = 0; point < this.shapes.pointCount; point++) {
        this.strains[loads * (loads * point + load) + load] = 1;
      }
      for (let component = 0; component < components; component++) {
        for (let node = 0; node < NODES; node++) {
          const row = components * elements[NODES * element + node] + component;
          this.nodal[node] = fluctuation[lanes * row + load];
        }
        this.addGradient(load, component);
      }
    }
  }

  /** Adds the strain of one component of the displacement, whose values are in `nodal`. */
  private addGradient(load: number, component: number): void {
    const { loads, strainOf, weights } = this.solution.model.physics;
    const { gradients, pointCount } = this.shapes;
    const { nodal, strains } = this;
    const first = 3 * component;
    for (let point = 0; point < pointCount; point++) {
      let alongX = 0;
      let alongY = 0;
      let alongZ = 0;
      for (let node = 0; node < NODES; node++) {
        const at = 3 * (NODES * point + node);
        alongX += nodal[node] * gradients[at];
        alongY += nodal[node] * gradients[at + 1];
        alongZ += nodal[node] * gradients[at + 2];
      }
      const start = loads * (loads * point + load);
      strains[start + strainOf[first]] += weights[first] * alongX;
      strains[start + strainOf[first + 1]] += weights[first + 1] * alongY;
      strains[start + strainOf[first + 2]] += weights[first + 2] * alongZ;
    }
  }
}
