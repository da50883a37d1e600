import type { CodeFunction, CodeLine, CodeUnit } from '@faultline/java';
import { Comment, type FileContext } from './file-context';
import { isName } from './words';

// Trained models depend on the order and scale of these features. Indentation is not among them, on purpose.

/** The first features of a line are these, which are 0 without naturalness. */
export const SURPRISE_FEATURES = 4;
export const LINE_FEATURES = SURPRISE_FEATURES + 26;

const scale = (count: number): number => Math.log1p(Math.max(0, count)) / 3;
const SCALED_COUNTS = Float64Array.from({ length: 1024 }, (_, count) => scale(count));
const scaled = (count: number): number =>
  count < SCALED_COUNTS.length ? SCALED_COUNTS[Math.max(0, count)] : scale(count);

function surpriseFeatures({ surprise }: FileContext, { from, to }: CodeLine): number[] {
  if (!surprise || from === to) return [0, 0, 0, 0];
  let [total, most, inCorpus] = [0, 0, 0];
  for (let index = from; index < to; index++) {
    total += surprise.cached[index];
    most = Math.max(most, surprise.cached[index]);
    inCorpus += surprise.corpus[index];
  }
  return [total / (to - from) / 8, most / 16, scale(total), inCorpus / (to - from) / 8];
}

/** LINE_FEATURES numbers for each line of the function. */
export function lineFeaturesOf(
  { tokens, functions }: CodeUnit,
  file: FileContext,
  fn: CodeFunction,
  position: number,
): Float32Array {
  const { lines } = fn;
  const features = new Float32Array(lines.length * LINE_FEATURES);
  const commentAt = (number: number): number => file.comments.get(number) ?? 0;
  const isBlank = (number: number): number => Number(!file.lines[number] && !commentAt(number));
  const shapeOf = (line?: CodeLine): number | undefined => line && file.lines[line.number]?.shape;
  const isDocumented = Number(Boolean(commentAt(lines[0].number - 1) & Comment.doc));
  let [braces, parentheses] = [0, 0];
  lines.forEach((line, rank) => {
    const { number, from, to } = line;
    const [depth, openBefore] = [braces, parentheses];
    let [characters, names, newNames, newPairs] = [0, 0, 0, 0];
    for (let index = from; index < to; index++) {
      const { kind, text } = tokens[index];
      if (kind === 'operator') {
        braces += Number(text === '{') - Number(text === '}');
        parentheses += Number(text === '(') - Number(text === ')');
      }
      characters += file.lexemes[index].characters;
      newPairs += Number(file.runs[1][index] === 1);
      if (!isName(tokens[index])) continue;
      names++;
      newNames += Number(file.runs[0][index] === 1);
    }
    const inFile = file.lines[number];
    const nearby = commentAt(number - 2) | commentAt(number - 1) | commentAt(number) | commentAt(number + 1);
    const values = [
      scaled(to - from),
      scaled(characters),
      scaled(names),
      scaled(newNames),
      scaled(newPairs),
      scaled(depth),
      Number(openBefore > 0),
      Number(parentheses > 0),
      rank / lines.length,
      scaled(rank),
      scaled(lines.length - 1 - rank),
      scaled(lines.length),
      (position + 0.5) / functions.length,
      isDocumented,
      scaled((inFile?.copies ?? 1) - 1),
      Number(inFile?.copies === 1),
      scaled((inFile?.lookAlikes ?? 1) - 1),
      Number(shapeOf(rank > 0 ? lines[rank - 1] : undefined) === shapeOf(line)),
      Number(shapeOf(lines[rank + 1]) === shapeOf(line)),
      Number(commentAt(number - 1) > 0),
      Number(commentAt(number) > 0),
      Number(commentAt(number + 1) > 0),
      Number((nearby & Comment.doubt) > 0),
      Number((nearby & Comment.code) > 0),
      isBlank(number - 1),
      isBlank(number + 1),
    ];
    features.set(surpriseFeatures(file, line), rank * LINE_FEATURES);
    features.set(values, rank * LINE_FEATURES + SURPRISE_FEATURES);
  });
  return features;
}
