import type { Settings } from '@faultline/config';
import pino, { type Logger } from 'pino';

export type { Logger };

/** JSON lines on stderr. Log names, counts and codes: never a request, which holds source code. */
export function createLogger(level: Settings['logLevel']): Logger {
  return pino(
    { level, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    pino.destination({ dest: 2, sync: true }),
  );
}
