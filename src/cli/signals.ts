import { EXIT } from './output/print.js';

/** npm and supervisors repeat the terminal's signal, which must not count as a second one. */
const DUPLICATE_WITHIN_MS = 1_000;

/** Aborts on Ctrl-C or SIGTERM. A second one, or `graceMs`, ends the process with `exitMessage`. */
export function stopSignal(graceMs?: number, exitMessage = ''): AbortSignal {
  const controller = new AbortController();
  const quit = () => {
    process.stderr.write(exitMessage);
    process.exit(EXIT.interrupted);
  };
  let stoppedAt = Infinity;
  const stop = () => {
    if (Date.now() - stoppedAt > DUPLICATE_WITHIN_MS) {
      quit();
    }
    stoppedAt = Math.min(stoppedAt, Date.now());
    controller.abort();
    if (graceMs !== undefined) {
      setTimeout(quit, graceMs).unref();
    }
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return controller.signal;
}
