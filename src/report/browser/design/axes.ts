// What the results can be plotted against, ranked by how well each shows the design.

import type { SweptColumn } from '#report/data';
import { capitalized, fieldLabel } from '../wording/names.js';
import { type Factor, factorOf, factorTitle, isNumeric, levelCount } from './factors.js';

export interface DesignAxis {
  key: string;
  title: string;
  /** The numbers along the axis. Without them it lists the levels of `factor`. */
  field?: SweptColumn;
  factor: Factor;
  /** The remaining factors, each of which is held at a level or split into series. */
  others: Factor[];
  /** Fields that change from one marker to the next although the figure does not show them. */
  hidden: SweptColumn[];
}

const MAX_SERIES = 10;
const MAX_ROWS = 40;

/** The best comes first. There is always one. */
export function axesOf(factors: Factor[], pointCount: number): DesignAxis[] {
  if (factors.length === 0) {
    return [listAxis(factorOf([], pointCount), [])];
  }
  const axes = factors.flatMap((factor) => {
    const others = factors.filter((other) => other !== factor);
    const numeric = factor.fields.filter(isNumeric);
    const isListed = numeric.length === 0 || (factor.fields.length > 1 && isShort(factor));
    return [
      ...numeric.map((field) => numberAxis(field, factor, others)),
      ...(isListed ? [listAxis(factor, others)] : []),
    ];
  });
  return axes.sort((a, b) => tierOf(a) - tierOf(b) || scoreOf(b) - scoreOf(a));
}

function isShort(factor: Factor): boolean {
  return levelCount(factor) <= MAX_ROWS;
}

function listAxis(factor: Factor, others: Factor[]): DesignAxis {
  return { key: `list ${factor.key}`, title: factorTitle(factor), factor, others, hidden: [] };
}

/** Where `field` shares its factor, the other fields make series if each has several points. */
function numberAxis(field: SweptColumn, shared: Factor, others: Factor[]): DesignAxis {
  const pointCount = shared.levelOf.length;
  const companions = shared.fields.filter((other) => other !== field);
  const series = [companions, companions.filter((other) => !isNumeric(other))]
    .filter((fields) => fields.length > 0)
    .map((fields) => factorOf(fields, pointCount))
    .find((factor) => levelCount(factor) <= Math.min(MAX_SERIES, levelCount(shared) - 1));
  return {
    key: field.name,
    title: capitalized(fieldLabel(field)),
    field,
    factor: factorOf([field], pointCount),
    others: series ? [series, ...others] : others,
    hidden: companions.filter((other) => !series?.fields.includes(other)),
  };
}

/** Lower is better. Numbers beat a list, unless they leave points out or hide what differs. */
function tierOf({ field, factor, hidden }: DesignAxis): number {
  if (field === undefined) {
    return 1;
  }
  const hidesMuch = hidden.length > 0 && (levelCount(factor) < 3 || !hidden.every(isNumeric));
  return field.values.includes(null) || hidesMuch ? 2 : 0;
}

/** Within a tier, more levels are better, and the volume fraction is the customary axis. */
function scoreOf({ field, factor }: DesignAxis): number {
  return levelCount(factor) + (field?.name === 'volumeFraction' ? 1.5 : 0);
}

/** Whether the values are spread more evenly on a logarithmic scale, and span a wide range. */
export function suitsLogScale({ values }: SweptColumn): boolean {
  const sorted = [...new Set(values.filter((value) => typeof value === 'number'))].sort(
    (a, b) => a - b,
  );
  const [least, greatest] = [sorted[0], sorted[sorted.length - 1]];
  if (sorted.length < 3 || least <= 0 || greatest < 8 * least) {
    return false;
  }
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  return median - Math.sqrt(least * greatest) < (least + greatest) / 2 - median;
}
