import { COMPONENT_NAMES } from '#numerics/materials/mandel';
import type { Means, Trace } from '#report/data';
import { pickPoints } from '../design/pick.js';
import { box, remark } from '../dom.js';
import { traceFigure } from '../figures/trace-figure.js';
import type { PageSection, Panel } from '../panel.js';
import { intervalName, optionOf } from '../wording/names.js';
import { extentOf } from '../wording/numbers.js';

/** The columns to draw at first. */
type DefaultColumns = (traces: Trace[]) => { x: string; y: string[] };

export const curvesSection: PageSection = {
  id: 'curves',
  title: 'Curves',
  build: (panel) => drawTraces(panel, 'curves', defaultCurves),
};

export const layersSection: PageSection = {
  id: 'layers',
  title: 'Through the thickness',
  build: (panel) =>
    drawTraces(panel, 'layers', () => ({
      x: 'position',
      y: ['fraction', 'modulus', 'cte', 'plasticStrain'],
    })),
};

/** The applied load goes on x, and the largest response to it on y. */
const defaultCurves: DefaultColumns = (traces) => {
  const spanOf = (name: string) => spanIn(traces, name);
  const largest = (names: readonly string[], size: (name: string) => number) =>
    names.reduce((best, name) => (size(name) > 1.01 * size(best) ? name : best));
  const axis = largest(['1', '2', '3'], (k) => spanOf(`h${k}`));
  if (spanOf(`h${axis}`) > 0) {
    return { x: `h${axis}`, y: ['deltaStrain11', `b${axis}`, 'q11', 'permeability11'] };
  }
  const state = ['damage', 'plasticStrain'];
  if (traces.every(isHeatedThroughout)) {
    const strained = largest(COMPONENT_NAMES, (ij) => spanOf(`strain${ij}`));
    const stressed = largest(COMPONENT_NAMES, (ij) => spanOf(`stress${ij}`));
    return { x: 'temperatureChange', y: [`strain${strained}`, `stress${stressed}`, ...state] };
  }
  const working = largest(COMPONENT_NAMES, (ij) => spanOf(`strain${ij}`) * spanOf(`stress${ij}`));
  return { x: `strain${working}`, y: [`stress${working}`, ...state] };
};

function drawTraces(panel: Panel, kind: 'curves' | 'layers', defaultColumns: DefaultColumns) {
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
  const initial = defaultColumns(traces);
  const options = columns.map(optionOf);
  const xColumn = named(panel.select('across', 'Against', options, initial.x));
  const isEverSet = (name: string) =>
    traces.flat().some((column) => column.name === name && column.mean.some(Boolean));
  const width = panel.figureWidth;
  const figures = panel
    .checklist('up', 'Quantities', options, initial.y.filter(isEverSet))
    .map((name) => {
      const fileName = `${panel.data.name}-${kind}-${name}`;
      return traceFigure(picked, [xColumn, named(name)], { fileName, held, width });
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
  const spans = columns.map(({ mean }) => extentOf(mean)).map(([min, max]) => max - min);
  return Math.max(0, ...spans);
}
