// The one check of a section. It shares no code with the mesher.

import assert from 'node:assert/strict';

/** Throws unless `section` tiles the cell's period with convex quads that follow its circles. */
export function validateSection(section, cell) {
  const periods = [cell.size[1], cell.size[2]];
  const wrap = (offset) => offset.map((d, k) => d - periods[k] * Math.round(d / periods[k]));
  const place = (node) => [section.coordinates[2 * node], section.coordinates[2 * node + 1]];
  const quads = Array.from(section.phases, (phase, quad) => {
    const nodes = [...section.quads.subarray(4 * quad, 4 * quad + 4)];
    return { phase, masters: nodes.map((node) => section.masters[node]), at: nodes.map(place) };
  });
  checkMasters(section, place, wrap, Math.max(...periods));
  checkAreas(quads, cell);
  for (const [inside, outside, ends] of pairedSides(quads, section.masterCount, periods)) {
    if (inside !== outside) {
      checkOnCircle(ends, [inside, outside], cell, wrap);
    }
  }
}

const subtract = (a, b) => [a[0] - b[0], a[1] - b[1]];
const wedge = (a, b) => a[0] * b[1] - a[1] * b[0];

function checkMasters(section, place, wrap, length) {
  const firsts = new Map();
  section.masters.forEach((master, node) => {
    const first = firsts.get(master) ?? firsts.set(master, node).get(master);
    const apart = Math.hypot(...wrap(subtract(place(node), place(first))));
    assert(apart < 1e-11 * length, `node ${node} is no periodic image of node ${first}`);
  });
  assert.equal(firsts.size, section.masterCount, 'a periodic number is unused');
}

/** The circles of each particle, with the phase that each encloses. */
function circlesOf({ particles }) {
  return particles.flatMap(({ center, radius, family = 0, coatingRatio = 0 }) => {
    const core = { centre: center.slice(1), radius, inner: 0, phase: 1 + 2 * family };
    const coat = { ...core, radius: radius * (1 + coatingRatio), inner: radius };
    return coatingRatio > 0 ? [core, { ...coat, phase: core.phase + 1 }] : [core];
  });
}

function checkAreas(quads, cell) {
  const whole = cell.size[1] * cell.size[2];
  const lacking = new Map([[0, whole]]);
  const add = (phase, area) => lacking.set(phase, (lacking.get(phase) ?? 0) + area);
  for (const { radius, inner, phase } of circlesOf(cell)) {
    add(phase, Math.PI * (radius ** 2 - inner ** 2));
    add(0, -Math.PI * (radius ** 2 - inner ** 2));
  }
  quads.forEach(({ phase, at }, quad) => {
    for (let k = 0; k < 4; k++) {
      const turn = wedge(subtract(at[(k + 1) % 4], at[k]), subtract(at[(k + 3) % 4], at[k]));
      assert(turn > 0, `quad ${quad} is not convex at corner ${k}`);
    }
    add(phase, -wedge(subtract(at[2], at[0]), subtract(at[3], at[1])) / 2);
  });
  const total = [...lacking.values()].reduce((sum, area) => sum + area);
  assert(Math.abs(total) < 1e-10 * whole, 'the quads do not cover the period once');
  for (const [phase, area] of lacking) {
    // Touching fibres give up a film of 1e-6 of their radius.
    assert(Math.abs(area) < 3e-6 * whole, `phase ${phase} lacks an area of ${area}`);
  }
}

/** Each side must meet one other, run backwards, and the whole must be a torus. */
function pairedSides(quads, nodeCount, periods) {
  const open = new Map();
  const pairs = [];
  for (const { phase, masters, at } of quads) {
    for (let k = 0; k < 4; k++) {
      const next = (k + 1) % 4;
      const span = subtract(at[next], at[k]);
      const waiting = open.get(`${masters[next]} ${masters[k]}`) ?? [];
      const isReverse = (side) => side.span.every((d, i) => Math.abs(d + span[i]) < periods[i] / 2);
      const found = waiting.findIndex(isReverse);
      if (found >= 0) {
        pairs.push([phase, waiting.splice(found, 1)[0].phase, [at[k], at[next]]]);
      } else {
        const key = `${masters[k]} ${masters[next]}`;
        open.set(key, [...(open.get(key) ?? []), { span, phase }]);
      }
    }
  }
  assert.equal(pairs.length, 2 * quads.length, 'a side has no partner');
  assert.equal(nodeCount - pairs.length + quads.length, 0, 'the section is no torus');
  return pairs;
}

/** A corner may stand off its circle by about the sagitta of the longest chord there can be. */
function checkOnCircle(ends, phases, cell, wrap) {
  const fits = circlesOf(cell).some(
    ({ centre, radius, phase }) =>
      phases.includes(phase) &&
      ends.every((end) => {
        const distance = Math.hypot(...wrap(subtract(end, centre)));
        return distance > radius * (1 - 2e-6) && distance < radius * 1.15;
      }),
  );
  assert(fits, `the interface at ${ends[0]} lies on no circle`);
}
