// What the figures choose to show for designs of each kind, and how they word it.

import { expect, test } from 'vitest';
import { loadCampaign } from '#campaign/load';
import { axesOf, suitsLogScale } from '#root/src/report/browser/design/axes.ts';
import { factorsOf } from '#root/src/report/browser/design/factors.ts';
import {
  defaultSelection,
  describeHeld,
  seriesOf,
} from '#root/src/report/browser/design/series.ts';
import { formatEstimate } from '#root/src/report/browser/wording/numbers.ts';
import { unitFor } from '#root/src/report/browser/wording/units.ts';
import { smallCampaign } from '#test/support/campaigns';

const FRACTIONS = { 'particles.volumeFraction': [0.05, 0.1, 0.15] };

async function firstFigure(design) {
  const { points, sweptColumns } = await loadCampaign(smallCampaign({ sweep: {}, ...design }));
  const fields = sweptColumns.map((column) => ({
    ...column,
    values: points.map(({ swept }) => swept[column.name]),
  }));
  const [axis] = axesOf(factorsOf(fields, points.length), points.length);
  const selection = defaultSelection(axis.others, 8);
  const series = seriesOf(selection, [...points.keys()]);
  return {
    axis: axis.title,
    series: Object.fromEntries(series.map(({ label, points }) => [label, points])),
    held: describeHeld(selection, fields).replaceAll('\u00a0', ' '),
    hidden: axis.hidden.map(({ name }) => name),
  };
}

test('a shape and its aspect ratio make one series', async () => {
  const shapes = [
    'sphere',
    { shape: 'spheroid', aspectRatio: 2 },
    { shape: 'spheroid', aspectRatio: 0.5 },
  ];
  expect(await firstFigure({ sweep: { 'particles.shape': shapes, ...FRACTIONS } })).toEqual({
    axis: 'Volume fraction',
    series: {
      sphere: [0, 1, 2],
      'spheroid, aspect ratio 2': [3, 4, 5],
      'spheroid, aspect ratio 0.5': [6, 7, 8],
    },
    held: '',
    hidden: [],
  });
  const alone = await firstFigure({ sweep: { 'particles.shape': shapes } });
  expect(alone.axis).toBe('Shape and aspect ratio');
});

test('a factor too many is held, and named', async () => {
  const sweep = {
    'matrix.E': ['1 GPa', '2 GPa', '3 GPa'],
    'particles.shape': ['sphere', 'spheroid', 'cylinder'],
    ...FRACTIONS,
  };
  expect(await firstFigure({ sweep })).toMatchObject({
    series: { sphere: [18, 19, 20], spheroid: [21, 22, 23], cylinder: [24, 25, 26] },
    held: 'matrix E 3 GPa',
  });
});

test('listed points form series although they are no grid', async () => {
  const points = [
    ['sphere', 0.1],
    ['sphere', 0.2],
    ['spheroid', 0.05],
    ['spheroid', 0.15],
  ].map(([shape, volumeFraction]) => ({ shape, volumeFraction }));
  expect(await firstFigure({ points })).toMatchObject({
    axis: 'Volume fraction',
    series: { sphere: [0, 1], spheroid: [2, 3] },
  });
});

test('a hypercube is one cloud, which says what else varies', async () => {
  const sweep = { 'matrix.nu': { from: 0.1, to: 0.4 }, volumeFraction: { from: 0.05, to: 0.2 } };
  expect(await firstFigure({ design: { latinHypercube: 30 }, sweep })).toMatchObject({
    axis: 'Volume fraction',
    series: { '': [...Array(30).keys()] },
    hidden: ['matrixNu'],
  });
});

test.each([
  [[1, 10, 100], true],
  [[5, 10, 20, 40], true],
  [[0.05, 0.25, 0.45, 0.65], false],
  [[0, 1, 100], false],
])('a log axis for %j: %s', (values, expected) => {
  expect(suitsLogScale({ values })).toBe(expected);
});

test.each([
  [104.2345, 0.1849, '104.23 ± 0.18'],
  [-0.004, 0.996, '0.0 ± 1.0'],
  [-12345.6, 321, '−12346 ± 321'],
  [0.25, null, '0.25000'],
  [3e-12, 1e-13, '3×10⁻¹² ± 1×10⁻¹³'],
])('%s with the half-width %s reads %s', (mean, halfWidth, text) => {
  expect(formatEstimate(mean, halfWidth)).toBe(text);
});

test.each([
  ['young', 'Pa', 7.5e10, 'GPa', 75],
  ['stress11', 'Pa', -4e7, 'MPa', -40],
  ['cte11', '1/K', 2.3e-5, '10⁻⁶/K', 23],
  ['strain11', '1', 0.02, '%', 2],
  ['deltaStrain11', '1', 9e-4, '10⁻⁶', 900],
  ['h1', 'A/m', 2e5, 'kA/m', 200],
  ['poisson', '1', 0.3, '', 0.3],
])('%s in %s, at %s, is shown in "%s"', (name, unit, value, symbol, shown) => {
  const found = unitFor({ name, unit }, [0, null, value]);
  expect([found.symbol, value / found.size]).toEqual([symbol, expect.closeTo(shown, 9)]);
});
