import { product } from '../../../math/vectors.js';
import type { MeshQuality, TetraGrid } from '../mesh.js';
import { ElementGauge } from './element.js';

export function measureQuality(grid: TetraGrid): Omit<MeshQuality, 'heldBackShare'> {
  const gauge = new ElementGauge(grid);
  const elements = grid.phases.length;
  let shapeFactorSum = 0;
  let minShapeFactor = 1;
  let sharpest = -1;
  let particleVolume = 0;
  for (let element = 0; element < elements; element++) {
    gauge.load(element);
    const { shapeFactor, sharpestCosine } = gauge.shape();
    shapeFactorSum += shapeFactor;
    minShapeFactor = Math.min(minShapeFactor, shapeFactor);
    sharpest = Math.max(sharpest, sharpestCosine);
    const isParticle = grid.phases[element] % 2 === 1;
    particleVolume += isParticle ? gauge.volume() : 0;
  }
  return {
    nodes: grid.masters.length,
    elements,
    meanShapeFactor: shapeFactorSum / elements,
    minShapeFactor,
    meshedFraction: particleVolume / product(grid.size),
    minDihedral: (Math.acos(Math.min(1, sharpest)) * 180) / Math.PI,
  };
}
