import { isAbsolute, relative } from 'node:path';
import { InputError } from '@faultline/errors';
import { excerptOf } from '../../commands/excerpt';
import type { BuildLocation } from '../build-model';

const JAVA_ERROR =
  /^\s*(.+\.java):(\d+): (?:error|Fehler|エラー|错误): (.*)(?:\r?\n.*\r?\n.*\r?\n\s+(symbol:.*))?/m;
const KOTLIN_ERROR = /^e: (?:file:\/\/)?(.+\.kt):(\d+):\d+ (.*)/m;
const NO_JAVA = /JAVA_HOME is (not set|set to an invalid directory).*/;
const NO_JDK =
  /(Cannot find a Java installation|No matching toolchains found|No compatible toolchains found|Could not find tools\.jar|No Java compiler found|Toolchain installation .* does not provide).*/;
const WRONG_JDK = /(Unsupported class file major version|Gradle requires JVM).*/;
const MAX_REASON_CHARACTERS = 600;

/** Gradle's own account, without its advice. */
function reasonOf(output: string): string {
  const place = /^\* Where:\s+(.*)/m.exec(output)?.[1];
  const account = /^\* What went wrong:\s+([^]*?)^\* Try:/m.exec(output)?.[1];
  if (account === undefined) return excerptOf(output);
  const reason = account.replace(/\s*\n\s*(> )?/g, ' ').trim();
  const where = place && !place.startsWith('Initialization script') ? ` (${place})` : '';
  return `: ${reason.slice(0, MAX_REASON_CHARACTERS)}${where}`;
}

function causeOf({ root, program }: BuildLocation, output: string): string {
  const compiler = JAVA_ERROR.exec(output) ?? KOTLIN_ERROR.exec(output);
  if (compiler) {
    const [, file, line, message, symbol] = compiler;
    const detail = symbol ? ` (${symbol.replace(/\s+/g, ' ')})` : '';
    return `the code does not compile: ${isAbsolute(file) ? relative(root, file) : file}:${line}: ${message}${detail}`;
  }
  const noJdk = NO_JAVA.exec(output) ?? NO_JDK.exec(output);
  if (noJdk) return `Gradle found no JDK for this build: ${noJdk[0]}`;
  const wrongJdk = WRONG_JDK.exec(output);
  if (wrongJdk)
    return `this build's Gradle cannot work with this JDK; set JAVA_HOME to another: ${wrongJdk[0]}`;
  if (/org\.gradle\.wrapper\.GradleWrapperMain/.test(output)) {
    const cause = /^(?:Exception in thread "main"|Error:) (.*)/m.exec(output)?.[1];
    return `the wrapper ${program} could not download or start Gradle${cause ? `: ${cause}` : excerptOf(output)}`;
  }
  if (/^Unknown command-line option '--no-/m.test(output)) return 'Gradle 6.8 or later is needed';
  const reason = reasonOf(output);
  if (/SDK location not found|com\.android\./.test(reason))
    return `Android builds are not supported${reason}`;
  return `Gradle failed in ${root}${reason}`;
}

export function failureOf(location: BuildLocation, output: string): InputError {
  return new InputError(causeOf(location, output));
}
