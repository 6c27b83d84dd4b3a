import type { Means, Trace } from '../../data.js';
import { pickPoints } from '../design/pick.js';
import { box, remark } from '../dom.js';
import { traceFigure } from '../figures/trace-figure.js';
import type { Panel, Section } from '../panel.js';
import { intervalName } from '../wording/intervals.js';
import { resultLabel } from '../wording/names.js';
import { extentOf } from '../wording/numbers.js';

/** The columns to draw at first. */
type UsualColumns = (traces: Trace[]) => { across: string; up: string[] };

const COMPONENTS = ['11', '22', '33', '23', '13', '12'];

export const curvesSection: Section = {
  id: 'curves',
  title: 'Curves',
  build: (panel) => drawTraces(panel, 'curves', usualCurves),
};

export const layersSection: Section = {
  id: 'layers',
  title: 'Through the thickness',
  build: (panel) =>
    drawTraces(panel, 'layers', () => ({
      across: 'position',
      up: ['fraction', 'modulus', 'cte', 'plasticStrain'],
    })),
};

/** What was applied goes along the bottom, and what answers it most goes up the side. */
const usualCurves: UsualColumns = (traces) => {
  const spanOf = (name: string) => spanIn(traces, name);
  const most = (names: string[], size: (name: string) => number) =>
    names.reduce((best, name) => (size(name) > 1.01 * size(best) ? name : best));
  const axis = most(['1', '2', '3'], (k) => spanOf(`h${k}`));
  if (spanOf(`h${axis}`) > 0) {
    return { across: `h${axis}`, up: ['deltaStrain11', `b${axis}`, 'q11', 'permeability11'] };
  }
  const state = ['damage', 'plasticStrain'];
  if (traces.every(isHeatedThroughout)) {
    const strained = most(COMPONENTS, (ij) => spanOf(`strain${ij}`));
    const stressed = most(COMPONENTS, (ij) => spanOf(`stress${ij}`));
    return {
      across: 'temperatureChange',
      up: [`strain${strained}`, `stress${stressed}`, ...state],
    };
  }
  const working = most(COMPONENTS, (ij) => spanOf(`strain${ij}`) * spanOf(`stress${ij}`));
  return { across: `strain${working}`, up: [`stress${working}`, ...state] };
};

function drawTraces(panel: Panel, kind: 'curves' | 'layers', usualColumns: UsualColumns) {
  const choice = pickPoints(panel, (detail) => detail[kind]);
  if (choice === undefined) {
    return undefined;
  }
  const { picked, held, remarks } = choice;
  const traces = picked.map(({ item }) => item);
  const columns = [...new Map(traces.flat().map((column) => [column.name, column])).values()];
  if (columns.length === 0) {
    return [remark(...remarks)];
  }
  const named = (name: string) => columns.find((column) => column.name === name) as Means;
  const usual = usualColumns(traces);
  const options = columns.map((column) => ({
    value: column.name,
    label: resultLabel(column),
    hint: `${column.name}: ${column.description}`,
  }));
  const across = named(panel.select('across', 'Against', options, usual.across));
  const isEverSet = (name: string) =>
    traces.flat().some((column) => column.name === name && column.mean.some(Boolean));
  const figures = panel
    .tickList('up', 'Quantities', options, usual.up.filter(isEverSet))
    .map((name) => {
      const fileName = `${panel.data.name}-${kind}-${name}`;
      return traceFigure(picked, [across, named(name)], {
        fileName,
        held,
        width: panel.figureWidth,
      });
    });
  const hasBands = traces.flat().some(({ halfWidth }) => halfWidth.length > 0);
  const meaning = `Each line is the mean of a point’s samples, and its band is the ${intervalName(panel.data)}.`;
  return [box('figures', ...figures), remark(hasBands && meaning, ...remarks)];
}

/** A load that cools first and then pulls is drawn as the tensile test that it is. */
function isHeatedThroughout(trace: Trace): boolean {
  const changes = trace.find(({ name }) => name === 'temperatureChange')?.mean;
  return changes?.every((change, step) => change !== changes[step - 1]) ?? false;
}

function spanIn(traces: Trace[], name: string): number {
  const columns = traces.flat().filter((column) => column.name === name);
  const spans = columns.map(({ mean }) => extentOf(mean)).map(([least, most]) => most - least);
  return Math.max(0, ...spans);
}
