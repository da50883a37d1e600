import { lex } from '../lexer';

const TEST_FOLDER = /(^|\/)(tests?|testsuite|javatests|src\/(it|test[A-Z]\w*|\w+Test))\//;
const TEST_NAME = /(^|\/)(Test[A-Z]\w*|\w*[a-z\d]IT|\w*(Tests?|TestCase))\.java$/;
const GENERATED_FOLDER = /(^|\/)generated(-[\w-]+)?\//;
const GENERATED_NOTICE =
  /\bdo not edit\b|@generated\b|^\W*(code |this (file|class|code) (is|was|has been) )?(auto-?|automatically |mechanically )?generated (by|from|file|code)\b/im;
const HEADER_CHARACTERS = 6000;

/** By Maven's, Gradle's and JUnit's conventions. The path is relative, with forward slashes. */
export function isTestPath(path: string): boolean {
  const [before] = path.split(/(?<=^|\/)src\/main\//);
  return TEST_FOLDER.test(before) || (before === path && TEST_NAME.test(path));
}

export function isGeneratedPath(path: string): boolean {
  return GENERATED_FOLDER.test(path);
}

/** Whether a comment or annotation before the first class body says so. */
export function isGeneratedSource(source: string): boolean {
  const header = source.slice(0, HEADER_CHARACTERS);
  if (!/generated|do not edit/i.test(header)) return false;
  let inAnnotationName = false;
  for (const { kind, text } of lex(header, true)) {
    if (text === '{') break;
    if (kind === 'comment' ? GENERATED_NOTICE.test(text) : inAnnotationName && text === 'Generated')
      return true;
    inAnnotationName =
      text === '@' || (inAnnotationName && (text === '.' || (kind === 'identifier' && /^[a-z]/.test(text))));
  }
  return false;
}
