import { codeOf, Failure, type FailureKind, kindOf, messageOf } from '@faultline/errors';
import { CommanderError } from 'commander';
import { createProgram } from './program/program';
import { note } from './terminal/output';

const USER_FAULTS: FailureKind[] = ['input', 'not-found', 'conflict', 'denied'];

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  note(`faultline: ${messageOf(error)}`);
  if (!(error instanceof Failure) && error instanceof Error && process.env.FAULTLINE_LOG_LEVEL === 'debug')
    console.error(error.stack);
  return USER_FAULTS.includes(kindOf(error)) ? 2 : 3;
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? (process.exitCode ?? 0) : 3));
}
process.on('uncaughtException', (error) => process.exit(exitCodeOf(error)));

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
// Once the output is flushed, nothing that a library left open may keep the command from ending.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
