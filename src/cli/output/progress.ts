import type { CampaignStatus } from '#store/catalogue/status';
import { formatCount, formatDuration, formatNumber } from './format.js';

const BAR_WIDTH = 24;
const PLAIN_LINE_EVERY_MS = 5_000;

export function describeProgress(status: CampaignStatus): string {
  const { state, done, total, failed, screened, samplesPerSecond, secondsLeft } = status;
  const parts = [
    `${done}/${total} samples`,
    state !== 'running' && state,
    failed > 0 && `${failed} failed`,
    screened > 0 && `${formatCount(screened, 'candidate')} screened`,
    samplesPerSecond > 0 && `${formatNumber(samplesPerSecond, 3)}/s`,
    secondsLeft !== null && done < total && `${formatDuration(secondsLeft)} left`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** Progress on stderr: one bar that is redrawn on a terminal, else a plain line now and then. */
export class ProgressDisplay {
  private lastLineAt = 0;
  private lastState = '';

  show(status: CampaignStatus, extra = ''): void {
    const text = describeProgress(status) + extra;
    if (process.stderr.isTTY) {
      const filled = Math.round((BAR_WIDTH * status.done) / Math.max(status.total, 1));
      const line = `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${text}`;
      this.clear();
      process.stderr.write(line.slice(0, (process.stderr.columns || 80) - 1));
    } else if (
      Date.now() - this.lastLineAt >= PLAIN_LINE_EVERY_MS ||
      status.state !== this.lastState
    ) {
      console.error(text);
      this.lastLineAt = Date.now();
    }
    this.lastState = status.state;
  }

  note(message: string): void {
    this.clear();
    console.error(message);
  }

  clear(): void {
    if (process.stderr.isTTY) {
      process.stderr.write('\r\x1b[K');
    }
  }
}
