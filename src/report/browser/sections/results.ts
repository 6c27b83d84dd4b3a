import type { ReportData, Result } from '#report/data';
import { axesOf, type DesignAxis, suitsLogScale } from '../design/axes.js';
import { deviationsOf, modelBaseline, seriesBaseline } from '../design/baseline.js';
import { factorsOf } from '../design/factors.js';
import { pickLevels } from '../design/pick.js';
import { defaultSelection, describeHeld, type PlotSeries, seriesOf } from '../design/series.js';
import { box, remark } from '../dom.js';
import { MAX_FULL_MARKERS, resultFigure } from '../figures/result-figure.js';
import { listLayout, numberLayout, type ResultLayout } from '../figures/result-layout.js';
import type { PageSection, Panel } from '../panel.js';
import { fieldLabel, intervalName, optionOf } from '../wording/names.js';
import { extentOf, formatList, formatWhole } from '../wording/numbers.js';

/** What one figure can show and still be read. */
const LEGIBLE = { series: 8, modelLines: 10 };

export const resultsSection: PageSection = {
  id: 'results',
  title: 'Results',
  build(panel) {
    const { data } = panel;
    const results = data.results.filter(({ mean }) => mean.some((value) => value !== null));
    const overlayLabels = overlaysOf(results);
    const pointCount = data.n.length;
    // One point with nothing to compare it to makes no figure. Its numbers are under "One point".
    if (results.length === 0 || (pointCount === 1 && overlayLabels.all.length === 0)) {
      return undefined;
    }
    const axes = axesOf(factorsOf(data.fields, pointCount), pointCount);
    const axisOptions = axes.map(({ key, title }) => ({ value: key, label: title }));
    const axisKey = panel.select('axis', 'Against', axisOptions);
    const axis = axes.find(({ key }) => key === axisKey) as DesignAxis;
    const maxSeries = Math.min(LEGIBLE.series, LEGIBLE.modelLines / overlayLabels.models.length);
    const selection = pickLevels(panel, defaultSelection(axis.others, maxSeries));
    const series = seriesOf(selection, [...data.n.keys()]);
    const layout = layoutOf(panel, axis, series);
    const points = series.flatMap((one) => one.points);
    const baseline = pickBaseline(panel, overlayLabels.models, axis, series);
    const held = describeHeld(selection, data.fields);
    // Wide bounds would flatten the deviations, and in a cloud of markers no model can be followed.
    const isCloud = !layout.isJoined && points.length > MAX_FULL_MARKERS;
    const defaultOverlays = isCloud ? [] : overlayLabels[baseline ? 'models' : 'all'];
    const options = {
      layout,
      width: panel.figureWidth,
      held: [baseline && `Deviation from ${baseline.label}`, held].filter(Boolean).join('; '),
      overlays: pickOverlays(panel, overlayLabels.all, defaultOverlays),
    };
    const figures = pickResults(panel, results).map((result) =>
      resultFigure(data, baseline ? deviationsOf(result, baseline) : result, options),
    );
    return [
      figures.some(Boolean)
        ? box('figures', ...figures)
        : remark('This choice leaves nothing to draw.'),
      explain(data, axis, points),
      baseline
        ? remark('A bar is the interval of the point’s own mean, not that of the difference.')
        : isComparable(axis, series) &&
          remark('Where series hide one another, choose a deviation under “Show”.'),
    ];
  },
};

/** Models come before bounds, so that the first model has the solid line. */
function overlaysOf(results: Result[]) {
  const overlays = results
    .flatMap((result) => result.overlays)
    .filter(({ lines }) => lines[0].some((value) => value !== null));
  const models = overlays.filter(({ lines }) => lines.length === 1).map(({ label }) => label);
  const all = [...models, ...overlays.map(({ label }) => label)];
  return { models: [...new Set(models)], all: [...new Set(all)] };
}

function layoutOf(panel: Panel, axis: DesignAxis, series: PlotSeries[]): ResultLayout {
  const { field } = axis;
  if (field === undefined) {
    return listLayout(axis, series, panel.figureWidth);
  }
  const isPositive = extentOf(field.values)[0] > 0;
  const isLog = isPositive && panel.toggle(`log ${field.name}`, 'Log axis', suitsLogScale(field));
  return numberLayout(axis, field, series, isLog);
}

function isComparable({ hidden }: DesignAxis, series: PlotSeries[]): boolean {
  return series.length > 1 && series.length <= LEGIBLE.series && hidden.length === 0;
}

function pickBaseline(panel: Panel, models: string[], axis: DesignAxis, series: PlotSeries[]) {
  const baselines = [
    ...(isComparable(axis, series) ? series.map((one) => seriesBaseline(one, axis)) : []),
    ...models.map(modelBaseline),
  ];
  const options = baselines.map(({ label }) => ({ value: label, label: `% from ${label}` }));
  const chosen = panel.select('reference', 'Show', [{ value: '', label: 'values' }, ...options]);
  return baselines.find(({ label }) => label === chosen);
}

function pickOverlays(panel: Panel, labels: string[], initial: string[]): Map<string, number> {
  const options = labels.map((label) => ({ value: label, label }));
  const ticked = panel.checklist('overlays', 'Models', options, initial);
  return new Map(ticked.map((label) => [label, labels.indexOf(label)]));
}

function pickResults(panel: Panel, results: Result[]): Result[] {
  const initial = featuredIn(panel.data).map(({ name }) => name);
  const ticked = panel.checklist('results', 'Results', results.map(optionOf), initial);
  return ticked.flatMap((name) => results.filter((result) => result.name === name));
}

/** The featured results, less those that are zero or missing throughout, such as absent damage. */
export function featuredIn({ featured, results }: ReportData): Result[] {
  return featured.flatMap((name) =>
    results.filter((result) => result.name === name && result.mean.some(Boolean)),
  );
}

function explain(data: ReportData, { hidden }: DesignAxis, points: number[]): HTMLElement {
  const [fewest, most] = extentOf(points.map((point) => data.n[point] || null));
  const count =
    fewest < most ? `${formatWhole(fewest)} to ${formatWhole(most)}` : formatWhole(most);
  const { omittedResults, totals } = data;
  return remark(
    data.analyses.includes('magnetostriction') && 'These are the values at the full field.',
    most === 1 && 'Each marker is a single sample, so it has no sampling interval.',
    most > 1 && `Each marker is the mean of ${count} samples.`,
    most > 1 &&
      (points.length > MAX_FULL_MARKERS
        ? `With more than ${MAX_FULL_MARKERS} markers their intervals are not drawn.`
        : `Its bar, which may be shorter than the marker, is the ${intervalName(data)}.`),
    hidden.length > 0 && `The markers differ in ${formatList(hidden.map(fieldLabel))} too.`,
    data.n.length < totals.points &&
      `The report holds the first ${formatWhole(data.n.length)} points; the tables have all.`,
    omittedResults.length > 0 &&
      `At this number of points, ${omittedResults.length} more results are in the tables only.`,
  );
}
