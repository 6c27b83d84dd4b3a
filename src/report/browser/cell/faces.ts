// Where the box cuts particles, their sections close them. Opposite faces are the same picture.

import {
  BufferGeometry,
  DataTexture,
  DoubleSide,
  Float32BufferAttribute,
  LinearFilter,
  Mesh,
  MeshBasicMaterial,
  SRGBColorSpace,
} from 'three';
import type { Vec3 } from '../../../math/vectors.js';
import { COATING_COLOUR, cutColour } from './colours.js';
import type { Copy } from './copies.js';

const PIXELS = 512;

/** Sections take no light, so that they stand out. These tell the faces apart. */
const SHADES = ['#f4f4f4', '#dcdcdc', '#ffffff'];

/** Or the cut edges of surfaces inside a particle would show through its section. */
const IN_FRONT = { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -1 };

/** Two triangles, as shares of the face's edges. */
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 0],
  [1, 1],
  [0, 1],
];

export function faceMeshes(copies: Copy[], size: Vec3): Mesh[] {
  return [0, 1, 2].map((axis) => {
    const map = new DataTexture(sectionPixels(copies, size, axis), PIXELS, PIXELS);
    Object.assign(map, { colorSpace: SRGBColorSpace, needsUpdate: true });
    map.magFilter = LinearFilter;
    map.minFilter = LinearFilter;
    const look = { map, side: DoubleSide, alphaTest: 0.35, ...IN_FRONT };
    return new Mesh(facePair(size, axis), new MeshBasicMaterial({ ...look, color: SHADES[axis] }));
  });
}

function facePair(size: Vec3, axis: number): BufferGeometry {
  const positions = [0, 1].flatMap((side) =>
    SQUARE.flatMap(([u, v]) => size.map((edge, k) => edge * [side, u, v][(k - axis + 3) % 3])),
  );
  const geometry = new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(positions, 3))
    .setAttribute('uv', new Float32BufferAttribute([SQUARE, SQUARE].flat(2), 2));
  geometry.computeVertexNormals();
  return geometry;
}

/** RGBA, row by row. Alpha falls gradually across the outline, which keeps it sharp. */
function sectionPixels(copies: Copy[], size: Vec3, axis: number): Uint8Array {
  const pixels = new Uint8Array(4 * PIXELS * PIXELS);
  const [across, up] = [(axis + 1) % 3, (axis + 2) % 3];
  const blur = (3 * Math.max(size[across], size[up])) / PIXELS;
  const coating = COATING_COLOUR.getHex();
  const offset = [0, 0, 0];

  for (const { particle, solid, center, reach } of copies) {
    if (Math.abs(center[axis]) >= reach[axis]) {
      continue;
    }
    const core = cutColour(particle.family).getHex();
    const pixelsAlong = (k: number) => pixelsBetween(center[k], reach[k] + blur, size[k]);
    const columns = pixelsAlong(across);
    offset[axis] = -center[axis];
    for (const row of pixelsAlong(up)) {
      offset[up] = ((row + 0.5) * size[up]) / PIXELS - center[up];
      for (const column of columns) {
        offset[across] = ((column + 0.5) * size[across]) / PIXELS - center[across];
        const level = solid.levelSet(offset[0], offset[1], offset[2]);
        const outline = solid.coated?.levelSet(offset[0], offset[1], offset[2]) ?? level;
        const alpha = Math.min(255 * (0.5 - outline / blur), 255);
        const at = 4 * (row * PIXELS + column);
        if (alpha > pixels[at + 3]) {
          const colour = solid.coated && level > 0 ? coating : core;
          pixels.set([colour >> 16, (colour >> 8) & 255, colour & 255, alpha], at);
        }
      }
    }
  }
  return pixels;
}

function pixelsBetween(center: number, reach: number, edge: number): number[] {
  const first = Math.max(Math.floor((PIXELS * (center - reach)) / edge), 0);
  const end = Math.min(Math.ceil((PIXELS * (center + reach)) / edge), PIXELS);
  return Array.from({ length: end - first }, (_, index) => first + index);
}
