import { posix } from 'node:path';
import { type FunctionDeclaration, looksLikeType, type Token, type TokenSpan } from '@faultline/java';
import { feedsOf, spanAt, variablesIn } from './feeding-lines';
import type { ProjectSources } from './project-sources';
import type { SourceFile } from './source-file';

export interface Called {
  file: SourceFile;
  declaration: FunctionDeclaration;
  /** 0 for a function of the class under test that the failing line itself calls. */
  distance: number;
  reason: string;
}

/** Each name that is called, with its number of arguments unless it is a method reference. */
function callsIn(tokens: Token[], { from, to }: TokenSpan): { name: string; count?: number }[] {
  return tokens.slice(from, to).flatMap(({ kind, text: name }, index) => {
    const at = from + index;
    if (kind !== 'identifier') return [];
    if (tokens[at + 1]?.text !== '(') return /^(?:::|new)$/.test(tokens[at - 1]?.text) ? [{ name }] : [];
    let count = tokens[at + 2]?.text === ')' ? 0 : 1;
    for (let [next, depth] = [at + 2, 1]; depth > 0 && next < tokens.length; next++) {
      const { text } = tokens[next];
      depth += Number(/^[([{]$/.test(text)) - Number(/^[)\]}]$/.test(text));
      if (depth === 1 && text === ',') count++;
    }
    return [{ name, count }];
  });
}

function calledIn(file: SourceFile, tokens: Token[], span: TokenSpan): FunctionDeclaration[] {
  return callsIn(tokens, span).flatMap(({ name, count }) => {
    const named = file.functionsNamed(name);
    const fitting = named.filter(({ parameters }) => parameters.length === count);
    return fitting.length > 0 ? fitting : named;
  });
}

/** The types that some tokens name, or that their variables have. */
function typesIn({ structure }: SourceFile, span: TokenSpan): string[] {
  const variables = structure.variablesAt({ token: span.from });
  return variablesIn(structure.tokens, span)
    .concat(callsIn(structure.tokens, span).map(({ name }) => name))
    .map((name) => variables.find((variable) => variable.name === name)?.type?.simpleName ?? name)
    .filter((name) => looksLikeType(name));
}

/** What a test's line calls, itself or through the lines that feed it, in the classes that the test is about. */
export async function calledFrom(test: SourceFile, line: number, sources: ProjectSources): Promise<Called[]> {
  const { structure, path } = test;
  const callers = [{ line, distance: 0, span: spanAt(structure, line) }, ...feedsOf(structure, line)];
  const underTest = posix.basename(path, '.java').replace(/^Test(?=\p{Lu})|(?:Tests?|TestCase|IT)$/u, '');
  const called: Called[] = [];
  for (const type of new Set([underTest, ...callers.flatMap(({ span }) => typesIn(test, span))])) {
    const named = (await sources.named(`${type}.java`)).filter(({ isTest }) => !isTest);
    const isImported = ({ packageName }: SourceFile): boolean =>
      test.lines.some((text) => text.startsWith(`import ${packageName}.${type};`));
    const file =
      named.find(isImported) ??
      named.find(({ packageName }) => packageName === test.packageName) ??
      named.at(0);
    if (!file) continue;
    for (const caller of callers) {
      const place = `${posix.basename(path)}:${caller.line}`;
      const role = caller.line === line ? 'where the test failed' : `which feeds the failing line ${line}`;
      const distance = caller.distance + Number(type !== underTest);
      for (const declaration of calledIn(file, structure.tokens, caller.span)) {
        called.push({
          file,
          declaration,
          distance,
          reason: `${declaration.name} is called by ${place}, ${role}`,
        });
        for (const helper of calledIn(file, file.structure.tokens, declaration.body ?? declaration)) {
          const reason = `${helper.name} is called by ${declaration.name}, which ${place} calls`;
          called.push({ file, declaration: helper, distance: distance + 1, reason });
        }
      }
    }
  }
  return called;
}
