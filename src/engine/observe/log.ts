import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import { maskSecrets } from '../../secrets.js';

export type { Logger };

/** One JSON object a line, on stderr. */
export function createLog(role: string, level = 'info'): Logger {
  const options = {
    level,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
    hooks: { streamWrite: maskSecrets },
  };
  return pino(options, destination({ fd: 2, sync: true })).child({ role });
}
