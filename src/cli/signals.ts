import { EXIT } from './support.js';

const ECHO_MS = 1_000;

/** A signal that Ctrl-C or SIGTERM aborts. A second one, or `patienceMs` of waiting, ends the process. */
export function stopSignal(patienceMs?: number, lastWords = ''): AbortSignal {
  const controller = new AbortController();
  const quit = () => {
    process.stderr.write(lastWords);
    process.exit(EXIT.interrupted);
  };
  let stoppedAt = Infinity;
  const stop = () => {
    // npm and supervisors pass on a signal that the terminal has sent to us already.
    if (Date.now() - stoppedAt > ECHO_MS) {
      quit();
    }
    stoppedAt = Math.min(stoppedAt, Date.now());
    controller.abort();
    if (patienceMs !== undefined) {
      setTimeout(quit, patienceMs).unref();
    }
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return controller.signal;
}
