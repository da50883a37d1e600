import { isAbsolute, relative } from 'node:path';
import { InputError } from '@faultline/errors';

/** `[ERROR] /a/Cart.java:[12,5] cannot find symbol`, and the indented lines that explain it. */
const diagnostic = (level: string): RegExp =>
  new RegExp(
    String.raw`^\[${level}\] (.+\.java):\[(\d+)(?:,-?\d+)?\] (?:error: )?(.*(?:\n(?:\[${level}\])? {2,}\S.*){0,3})`,
    'm',
  );
const ADVICE = /^(To see the full|Re-run Maven|For more information|\[Help \d|After correcting|mvn <)/;

/** Why Maven failed, from its output. */
export function failureOf(root: string, rawOutput: string): InputError {
  const output = rawOutput.replaceAll('\r\n', '\n');
  const isWarningFatal = output.includes('warnings found and -Werror specified');
  const found =
    diagnostic('ERROR').exec(output) ?? (isWarningFatal ? diagnostic('WARNING').exec(output) : null);
  if (found) {
    const [, path = '', line, message = ''] = found;
    const text = message.replace(/\n(\[\w+\])? +/g, '; ').replace(/ +/g, ' ');
    const place = `${isAbsolute(path) ? relative(root, path) : path}:${line}`;
    return new InputError(`the code does not compile: ${place}: ${text}`);
  }
  if (/No compiler is provided|JAVA_HOME.*(not defined correctly|is not set)/.test(output)) {
    return new InputError('Maven finds no JDK: install one, 8 or later, and point JAVA_HOME at it');
  }
  return new InputError(`Maven ${activityOf(output)} ${root}: ${causeOf(output)}`);
}

function activityOf(output: string): string {
  if (/could not read \d+ projects?|Non-(parseable|readable) POM/.test(output))
    return 'cannot read the pom of';
  if (/Could not (resolve|collect) dependencies|could not be resolved/.test(output)) {
    return 'cannot fetch a dependency of';
  }
  return 'cannot build';
}

function causeOf(output: string): string {
  const lines = output.split('\n').filter((line) => line.trim());
  // Earlier errors may be ones that the build got over.
  const summary = lines.slice(
    Math.max(
      0,
      lines.findLastIndex((line) => /BUILD FAILURE|could not read \d/.test(line)),
    ),
  );
  const errors = summary
    .filter((line) => /^\[(ERROR|FATAL)\]/.test(line))
    .map((line) => line.replace(/^(\[\w+\]\s*)|\s*-> \[Help \d+\]/g, '').trim())
    .filter((line) => line && !ADVICE.test(line));
  return (errors.length > 0 ? errors.slice(0, 6) : lines.slice(-6)).join('\n') || 'it ended without a word';
}
