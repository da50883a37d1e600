import { lex } from '../lexer';

/** Where build tools put what they generate. */
const OUTPUT_FOLDER =
  /(^|\/)(generated[-_](test[-_])?(sources?|src|java|code)|(build|target)\/generated(-[\w-]+)?|generated\/(sources?|src|main|java))\//;
/** Below it, folders are packages, which people name. */
const SOURCE_ROOT = /(?<=^|\/)src\/(?!generated\/)[^/]+\/java\//;
const HEADER_CHARACTERS = 6000;

const GENERATED = String.raw`(?:(?:auto|automatically|mechanically|machine|programmatically|tool)[- ]?)?generated\b`;
const FILE = String.raw`(?:java |source )*(?:file|class|code|source|interface|enum|stub|parser|scanner|lexer)`;
/** Each is tried on one sentence. */
const NOTICES = [
  String.raw`^(?:${FILE} )?${GENERATED}(?: automatically)? (?:by|from|with|using|via|on|at)\b`,
  String.raw`^(?:${FILE} )?${GENERATED}(?: ${FILE})?(?: by\b| from\b|\W*$|\W+do not\b)`,
  String.raw`\b(?:this|the following|^the(?= file has been auto)) ${FILE} (?:is |was |has been |were )?(?:an? (?:\w+ )?)?${GENERATED}(?! code \w)`,
  String.raw`^this (?:is|was) (?:an? )?${GENERATED}(?: ${FILE}\b| by\b| from\b|\W*$)`,
  String.raw`^(?:ANTLR [\d.]+ .*\.g\b|A Bison parser, made by)`,
].map((pattern) => new RegExp(pattern, 'i'));
/** Something that happens at run time, or a first draft that people go on to edit. */
const LOOK_ALIKE =
  /\b(when|whenever|if|whether|unless|todo|originally|initially|at run ?time|intellij|gradle 'init)\b/i;
const TAG = /^[ \t/*]*@generated(?:[ \t*/]*$| by\b| SignedSource)/m;
const HANDS_OFF =
  /^(please )?(do not|don't) (edit|modify)( this (file|class)| it)?( manually| directly| by hand)?\W*$/i;
const OVERWRITTEN = /\b(regenerat|overwritten|will be lost)/i;

export function isGeneratedPath(path: string): boolean {
  return OUTPUT_FOLDER.test(path.split(SOURCE_ROOT)[0]);
}

/** A line that starts in lower case goes on with the sentence before it. Quoted text is another's word. */
function sentencesOf(comments: string[]): string[] {
  return comments
    .flatMap((comment) => comment.split(/\r\n?|\n/))
    .map((line) => line.replace(/\s+/g, ' ').replace(/^[ /*]+|[ *]?\*\/$| $/g, ''))
    .join('\n')
    .replace(/"[^"\n]*"|\{@\w+[^{}]*\}/g, 'it')
    .replace(/(?<=[\w,])\n(?=[a-z])/g, ' ')
    .split(/\n|[.!] | -+ |<\/?p>/)
    .map((sentence) =>
      sentence.replace(/^\W*((note|warning|attention|important|do not edit)\W+(?=\w))?/i, ''),
    );
}

const isNotice = (sentence: string): boolean =>
  NOTICES.some((notice) => notice.test(sentence)) &&
  !LOOK_ALIKE.test(sentence.replace(/(generated[^,;]*).*/i, '$1'));

function saysGenerated(comments: string[]): boolean {
  if (comments.some((comment) => TAG.test(comment))) return true;
  const sentences = sentencesOf(comments);
  return (
    sentences.some((each) => isNotice(each)) ||
    (sentences.some((each) => HANDS_OFF.test(each)) && sentences.some((each) => OVERWRITTEN.test(each)))
  );
}

/** Whether a comment or annotation before the first class body says so of the file itself. */
export function isGeneratedSource(source: string): boolean {
  // Long imports can push the annotation far down.
  const header = source.slice(0, Math.max(source.search(/@[\w.]*Generated\b/), 0) + HEADER_CHARACTERS);
  if (!/generat|do not (edit|modify)|\$ANTLR|GNU Bison/i.test(header)) return false;
  const comments: string[] = [];
  let [inAnnotationName, depth, followsLineComment] = [false, 0, false];
  for (const { kind, text } of lex(header, true)) {
    if (text === '{' && depth === 0) break;
    if (inAnnotationName && text === 'Generated' && depth === 0) return true;
    depth += Number(text === '(') - Number(text === ')');
    const isLineComment = kind === 'comment' && text.startsWith('//');
    if (kind === 'comment') comments.push(isLineComment && followsLineComment ? text : `\n${text}`);
    followsLineComment = isLineComment;
    inAnnotationName =
      text === '@' || (inAnnotationName && (text === '.' || (kind === 'identifier' && /^[a-z]/.test(text))));
  }
  return saysGenerated(comments);
}
