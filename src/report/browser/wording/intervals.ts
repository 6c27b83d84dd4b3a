import type { ReportData } from '../../data.js';
import { formatPercent } from './numbers.js';

/** Such as `95 % confidence interval`. A campaign that sweeps the level has no one figure. */
export function intervalName({ confidences }: ReportData): string {
  const level = confidences.length === 1 ? `${formatPercent(confidences[0], 5)} ` : '';
  return `${level}confidence interval`;
}
