import type { Progress } from '../../live/progress.js';
import { box, element } from '../dom.js';
import { formatCount, formatNumber, formatWhole } from '../wording/numbers.js';

/** The state, a bar, and the figures behind it. */
export function progressLine(progress: Progress): HTMLElement {
  const { state, done, total, failed, screened, samplesPerSecond, secondsLeft, workers } = progress;
  const figures = [
    `${formatWhole(done)} of ${formatCount(total, 'sample')}`,
    failed > 0 && `${formatWhole(failed)} failed`,
    screened > 0 && `${formatCount(screened, 'candidate')} screened`,
    samplesPerSecond > 0 && `${formatNumber(samplesPerSecond, 2)} a second`,
    secondsLeft !== null && done < total && `${formatTimeLeft(secondsLeft)} left`,
    workers !== null && formatCount(workers, 'worker'),
  ];
  return box(
    'progress',
    element('strong', { className: `state ${state}` }, state),
    element('progress', { max: Math.max(total, 1), value: done }),
    element('span', {}, figures.filter(Boolean).join(' · ')),
    ...progress.faults.map((fault) => element('p', { className: 'fault' }, fault)),
  );
}

function formatTimeLeft(seconds: number): string {
  const [size, unit] = seconds < 90 ? [1, 's'] : seconds < 5400 ? [60, 'min'] : [3600, 'h'];
  return `about ${formatNumber(Math.max(seconds, 1) / size, 2)} ${unit}`;
}
