import { once } from 'node:events';
import { printable } from '@faultline/reports';

const LINES_PER_WRITE = 500;

/** For people, on stderr. Always one line, so that nothing that it quotes can pass for a message of its own. */
export function note(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

/** For a text whose line breaks are all ours. */
export function noteLines(text: string): void {
  text.split('\n').forEach(note);
}

export function warn(message: string): void {
  note(`warning: ${message}`);
}

export function hasColour(): boolean {
  return Boolean(process.stdout.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

/** A result, on stdout. Waits while the reader is behind. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(`${text}\n`)) await once(process.stdout, 'drain');
}

export function printResult(format: string, json: unknown, text: () => string): Promise<void> {
  return print(format === 'json' ? JSON.stringify(json, null, 2) : text());
}

export async function printLines(lines: Iterable<string>): Promise<void> {
  const pending: string[] = [];
  for (const line of lines)
    if (pending.push(line) === LINES_PER_WRITE) await print(pending.splice(0).join('\n'));
  if (pending.length > 0) await print(pending.join('\n'));
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 90) return `${whole} s`;
  return whole < 5400 ? `${Math.round(whole / 60)} min` : `${(whole / 3600).toFixed(1)} h`;
}
