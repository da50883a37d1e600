import { readFile } from 'node:fs/promises';
import { describeFileError, InputError } from '@faultline/errors';

/** V8 gives no position for some faults, so another parser is asked. */
async function brokenJsonError(path: string, text: string): Promise<InputError> {
  const { visit, printParseErrorCode } = await import('jsonc-parser');
  const faults: string[] = [];
  try {
    visit(
      text,
      {
        onError(code, offset, _, line) {
          const cause = printParseErrorCode(code)
            .replace(/\B[A-Z]/g, ' $&')
            .toLowerCase();
          const [found] = text.slice(offset, offset + 20).split(/[\r\n]/);
          faults.push(
            `, line ${line + 1}: broken JSON: ${cause} at ${found ? JSON.stringify(found) : 'the end'}`,
          );
        },
      },
      { disallowComments: true },
    );
  } catch {
    faults.push(': broken JSON: it is nested too deeply');
  }
  return new InputError(`${path}${faults[0] ?? ': broken JSON'}`);
}

/** A file of settings. `decode` turns its bytes into text, however an editor saved them. */
export async function readJsonObject(
  path: string,
  decode: (bytes: Buffer) => Promise<string>,
): Promise<Record<string, unknown>> {
  let text = '';
  let value: unknown;
  try {
    value = JSON.parse((text = await decode(await readFile(path))));
  } catch (cause) {
    if (cause instanceof SyntaxError) throw await brokenJsonError(path, text);
    throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new InputError(`${path}: must hold one JSON object`);
  return value as Record<string, unknown>;
}
