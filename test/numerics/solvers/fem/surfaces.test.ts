// How refinement follows the true surfaces, and what it knows of the gap that is left.

import { expect, test } from 'vitest';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { VOID } from '#numerics/materials/material';
import { stiffnessOf } from '#numerics/materials/properties';
import { combine } from '#numerics/math/matrices';
import { meshTetrahedra } from '#numerics/mesh/tetra/mesher';
import { Bisection, markEdges } from '#numerics/solvers/fem/adaptivity/bisection';
import { fitToSurfaces, interfaceFaces } from '#numerics/solvers/fem/adaptivity/interfaces';
import { shapeError } from '#numerics/solvers/fem/adaptivity/shape-error';
import { EIGHT_POINTS, ShapeGradients } from '#numerics/solvers/fem/element';
import { femModel } from '#numerics/solvers/fem/model';
import { solveMesh } from '#numerics/solvers/fem/solve';
import { FIBRE, METAL, TILT } from './support.js';

/** A spheroid through the box's faces. */
function cellOf(radius) {
  const particle = { shape: 'spheroid', center: [0.1, 0.2, 0.5], aspectRatio: 1.3, rotation: TILT };
  return { size: [1, 1.2, 1], particles: [{ ...particle, radius }] };
}

const CELL = cellOf(0.3);
const MESH = meshTetrahedra(CELL);

function modelWith(material) {
  return femModel(MESH, ELASTICITY, ({ phase }) => stiffnessOf(phase ? material : METAL, TILT));
}

test.each([
  ['an anisotropic particle', FIBRE],
  ['a nearly rigid particle', { elasticity: { E: 1e16, nu: 0.3 } }],
  ['a soft particle', { elasticity: { E: 5e9, nu: 0.4 } }],
  ['a void', VOID],
])('the shape error foretells what growing %s does', (_, material) => {
  const model = modelWith(material);
  const grown = cellOf(0.3003);
  const solution = solveMesh(model, 1e-12);
  const missedFor = (cell) =>
    shapeError(solution, Array(6).fill(1), interfaceFaces(model, cell)).missed;
  const foretold = combine(1, missedFor(grown), -1, missedFor(CELL));
  const [from, to] = [CELL, grown].map((cell) => {
    const mesh = fitToSurfaces(model.mesh, interfaceFaces(model, cell));
    return solveMesh({ ...model, mesh }, 1e-12).tensor;
  });
  const found = combine(1, to, -1, from);
  expect(Math.hypot(...combine(1, foretold, -1, found)) / Math.hypot(...found)).toBeLessThan(0.1);
});

/** It throws if an element is inside out. */
function volumeOf(mesh) {
  const shapes = new ShapeGradients(mesh, EIGHT_POINTS);
  return mesh.regionOf.reduce((sum, _, element) => {
    shapes.moveTo(element);
    return sum + shapes.volume;
  }, 0);
}

test('refined faces close in on the true surface', () => {
  const model = modelWith(VOID);
  const exact = 1.2 - (4 / 3) * Math.PI * 1.3 * 0.3 ** 3;
  let { mesh } = model;
  for (let round = 0; round < 4; round++) {
    const isAtSurface = Float64Array.from(mesh.regionOf, (_, element) =>
      mesh.beyond.subarray(4 * element, 4 * element + 4).some((region) => region >= 0),
    );
    const finer = new Bisection(mesh, markEdges(mesh, isAtSurface, 0.99)).mesh;
    mesh = fitToSurfaces(finer, interfaceFaces({ ...model, mesh: finer }, CELL));
  }
  const [before, after] = [model.mesh, mesh].map((one) => Math.abs(volumeOf(one) - exact));
  expect(after).toBeLessThan(before / 10);
});

test('nodes stop short of a surface that they could reach only by spoiling elements', () => {
  const model = modelWith(FIBRE);
  const mesh = fitToSurfaces(model.mesh, interfaceFaces(model, cellOf(0.38)));
  expect(mesh.coordinates).not.toEqual(model.mesh.coordinates);
  expect(volumeOf(mesh)).toBeCloseTo(1.2, 10);
});
