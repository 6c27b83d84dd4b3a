import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '#numerics/math/random';
import { dissect } from '#numerics/solvers/sparse/direct/dissection';
import { solveSparse } from '#numerics/solvers/sparse/direct/multifrontal';

const LOADS = 3;

/** Elements on a ring, each with its next few nodes and one far node. */
function randomSystem({ seed, nodeCount, blockSize, symmetric }) {
  const random = new Random(seed);
  const elements = Array.from({ length: nodeCount }, (_, first) => {
    const far = Math.floor(random.uniform() * nodeCount);
    return [...new Set([far, ...[0, 1, 2].map((step) => (first + step) % nodeCount)])];
  });
  const matrices = elements.map((nodes) => {
    const size = blockSize * nodes.length;
    const rows = Array.from({ length: size }, () =>
      Array.from({ length: size + LOADS }, () => random.uniform() - 0.5),
    );
    return rows.map((row, i) =>
      row.map((value, j) => (symmetric && j < i ? rows[j][i] : value) + (i === j ? size : 0)),
    );
  });
  const centres = elements.map(() => [random.uniform(), random.uniform()]);
  return { connectivity: { nodeCount, elements, centres }, matrices };
}

test('the solution satisfies every equation but those of the held node', () => {
  const systems = fc.record({
    seed: fc.nat(),
    nodeCount: fc.integer({ min: 2, max: 120 }),
    blockSize: fc.integer({ min: 1, max: 4 }),
    symmetric: fc.boolean(),
  });
  const property = fc.property(systems, (options) => {
    const { blockSize, symmetric, nodeCount } = options;
    const { connectivity, matrices } = randomSystem(options);
    const elementMatrix = (element) => Float64Array.from(matrices[element].flat());
    const system = { blockSize, symmetric, loadCount: LOADS, elementMatrix };
    const solution = solveSparse(connectivity, dissect(connectivity, 0), system);

    const residuals = new Float64Array(nodeCount * blockSize * LOADS);
    connectivity.elements.forEach((nodes, element) => {
      const at = (i) => (nodes[Math.floor(i / blockSize)] * blockSize + (i % blockSize)) * LOADS;
      matrices[element].forEach((row, i, { length: size }) => {
        for (let load = 0; load < LOADS; load++) {
          const force = row
            .slice(0, size)
            .reduce((sum, k, j) => sum + k * solution[at(j) + load], 0);
          residuals[at(i) + load] += force - row[size + load];
        }
      });
    });
    const held = blockSize * LOADS;
    expect(Math.max(...residuals.subarray(held).map(Math.abs))).toBeLessThan(1e-12);
    expect(solution.subarray(0, held)).toEqual(new Float64Array(held));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a singular system is an error, not a number', () => {
  const connectivity = { nodeCount: 2, elements: [[0, 1]], centres: [[0, 0]] };
  const elementMatrix = () => Float64Array.of(0, 0, 1, 0, 0, 1);
  const system = { blockSize: 1, symmetric: true, loadCount: 1, elementMatrix };
  expect(() => solveSparse(connectivity, dissect(connectivity, 0), system)).toThrow('singular');
});
