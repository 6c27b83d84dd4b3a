// Where four territories nearly meet, two of them share a very short border. The rays to it would
// bound needles, in which FVDAM's local stresses mean nothing. So its two corners become one at its
// middle, and the borders around bend to follow.

import type { BorderView, Side, TerritoryMap } from './borders.js';
import { between, cross, lengthOf, minus, plus, times, type Vec2 } from './plane.js';

/** How far the start and the end of a border have moved. */
export type EndShifts = readonly [Vec2, Vec2];

export interface BentMap extends TerritoryMap {
  shifts: EndShifts[];
}

/** The longest border that is closed, over the room around its corners. */
const SHORT = 0.25;

export function closeShortBorders({ cornerCount, borders, territories }: TerritoryMap): BentMap {
  const ends: [number, number][] = [];
  for (const { sides } of territories) {
    for (const [index, { border, corner, reversed }] of sides.entries()) {
      const next = sides[(index + 1) % sides.length].corner;
      ends[border] = reversed ? [next, corner] : [corner, next];
    }
  }
  const rooms = Array.from({ length: cornerCount }, (): { border: number; room: number }[] => []);
  for (const [border, views] of borders.entries()) {
    for (const end of [0, 1]) {
      rooms[ends[border][end]].push({ border, room: roomAt(views, end) });
    }
  }

  // The borders around a closed one are longer, and so stay: no corner moves twice.
  const moves = rooms.map((): Vec2 => [0, 0]);
  const mergedInto = rooms.map((_, corner) => corner);
  const kept: number[] = [];
  for (const [border, [{ from, to }]] of borders.entries()) {
    const [start, end] = ends[border];
    const span = minus(to, from);
    const around = [...rooms[start], ...rooms[end]].filter((other) => other.border !== border);
    if (start !== end && around.every(({ room }) => lengthOf(span) < SHORT * room)) {
      moves[start] = times(0.5, span);
      moves[end] = times(-0.5, span);
      mergedInto[end] = start;
    } else {
      kept.push(border);
    }
  }

  const cornerNumbers = numbered(mergedInto);
  const borderNumbers = numbered(kept);
  const renumber = (side: Side): Side[] => {
    const border = borderNumbers.get(side.border);
    const corner = cornerNumbers.get(mergedInto[side.corner]) as number;
    return border === undefined ? [] : [{ ...side, border, corner }];
  };
  return {
    cornerCount: cornerNumbers.size,
    borders: kept.map((border) => borders[border]),
    territories: territories.map(({ site, sides }) => ({ site, sides: sides.flatMap(renumber) })),
    shifts: kept.map((border) => [moves[ends[border][0]], moves[ends[border][1]]]),
  };
}

/** How far a border has moved at a share of its length. In a thin gap it hardly does. */
export function bendAt(views: BorderView[], shifts: EndShifts, share: number): Vec2 {
  const fading = (end: number) => Math.min(1, gapAt(views, share) / gapAt(views, end));
  return plus(times((1 - share) * fading(0), shifts[0]), times(share * fading(1), shifts[1]));
}

/** The least of a border's length, its distance from the two centres, and the gap at one end. */
function roomAt(views: BorderView[], end: number): number {
  const length = lengthOf(minus(views[0].to, views[0].from));
  const distances = views.map(({ from, to }) => Math.abs(cross(from, to)) / length);
  return Math.min(length, ...distances, gapAt(views, end));
}

function gapAt(views: BorderView[], share: number): number {
  const gaps = views.map(({ from, to, radius }) => lengthOf(between(from, to, share)) - radius);
  return Math.min(...gaps);
}

function numbered(items: number[]): Map<number, number> {
  return new Map([...new Set(items)].map((item, number) => [item, number]));
}
