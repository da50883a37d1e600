import type { CodeFunction, CodeLine, CodeUnit } from '@faultline/java';
import { declarationAt, Declared, type FileContext } from './file-context';
import type { Lexeme } from './lexicon';
import { isName, partsOf, WORDS_PER_TOKEN } from './words';

// Trained models depend on every number in this file. Change one, and the encoder needs a new format version.

/** The channels of a token. `words` is the first of WORDS_PER_TOKEN. */
export const Channel = {
  kind: 0,
  words: 1,
  use: 5,
  runs: 6,
  place: 7,
  role: 8,
  parentRole: 9,
  surprise: 10,
} as const;
export const CHANNELS = 11;

/** Each of these channels has a block of ids, one for every combination of its small facts. */
const USE_IDS = 2;
const RUN_IDS = USE_IDS + 7 * 4 * 2 * 2;
const PLACE_IDS = RUN_IDS + 5 * 4 * 3;
const SURPRISE_IDS = PLACE_IDS + 8 * 2 * 4;
export const FIRST_LEARNED_ID = SURPRISE_IDS + 8 * 8;

/** 1 → 0, 2 → 1, 3 and 4 → 2, 5 to 8 → 3, and so on. */
const bucketOf = (count: number, buckets: number): number =>
  Math.min(buckets - 1, 32 - Math.clz32(count - 1));
const surpriseBucket = (bits: number): number => Math.min(7, Math.floor(Math.sqrt(bits) * 1.6));

interface Use {
  count: number;
  first: number;
  last: number;
  isLocal: boolean;
  echoesName: boolean;
}

function usesIn({ tokens }: CodeUnit, { lexemes }: FileContext, { lines }: CodeFunction): Map<Lexeme, Use> {
  const [from, to] = [lines[0].from, lines[lines.length - 1].to];
  // Not `fn.name`, which a row does not have.
  let nameAt = from;
  while (nameAt < to && !(tokens[nameAt + 1]?.text === '(' && tokens[nameAt - 1]?.text !== '@')) nameAt++;
  const nameParts =
    nameAt < to ? partsOf(tokens[nameAt].text).filter((part) => !/^(get|set|is)$/.test(part)) : [];
  const uses = new Map<Lexeme, Use>();
  for (let index = from; index < to; index++) {
    if (!isName(tokens[index])) continue;
    const lexeme = lexemes[index];
    let use = uses.get(lexeme);
    if (!use) {
      use = {
        count: 0,
        first: index,
        last: index,
        isLocal: false,
        echoesName: lexeme.words.some((word) => nameParts.includes(word)),
      };
      uses.set(lexeme, use);
    }
    use.count++;
    use.last = index;
    use.isLocal ||= declarationAt(tokens, index) === Declared.variable;
  }
  return uses;
}

/** Returns what writes the ids of a token of this function to `ids`, from `at` on. */
export function channelWriter(
  unit: CodeUnit,
  file: FileContext,
  fn: CodeFunction,
  roles: ((role: string) => number)[] | undefined,
): (ids: Uint16Array, at: number, line: CodeLine, index: number) => void {
  const { lexemes, runs, surprise } = file;
  const uses = usesIn(unit, file, fn);
  return (ids, at, line, index) => {
    const lexeme = lexemes[index];
    ids[at + Channel.kind] = lexeme.kindId;
    for (let word = 0; word < lexeme.wordIds.length && word < WORDS_PER_TOKEN; word++)
      ids[at + Channel.words + word] = lexeme.wordIds[word];

    const use = isName(unit.tokens[index]) ? uses.get(lexeme) : undefined;
    if (use) {
      const counts = bucketOf(runs[0][index], 7) * 4 + bucketOf(use.count, 4);
      ids[at + Channel.use] = USE_IDS + counts * 4 + Number(use.first < index) * 2 + Number(use.last > index);
    }

    const fileLine = file.lines[unit.tokens[index].line];
    const twin =
      fileLine && fileLine.nearestLookAlike >= 0
        ? lexemes[fileLine.nearestLookAlike + index - fileLine.from]
        : undefined;
    const likeness = twin ? 1 + Number(twin.hash === lexeme.hash) : 0;
    ids[at + Channel.runs] =
      RUN_IDS + (bucketOf(runs[1][index], 5) * 4 + bucketOf(runs[2][index], 4)) * 3 + likeness;

    const origin = use ? (file.declared.get(lexeme) ?? Declared.nowhere) * 2 + Number(use.isLocal) : 0;
    const edges = Number(index === line.from) * 2 + Number(index === line.to - 1);
    ids[at + Channel.place] = PLACE_IDS + (origin * 2 + Number(use?.echoesName ?? false)) * 4 + edges;

    if (roles) {
      ids[at + Channel.role] = roles[0](unit.roles[index]);
      ids[at + Channel.parentRole] = roles[1](unit.parentRoles[index]);
    }
    if (surprise)
      ids[at + Channel.surprise] =
        SURPRISE_IDS + surpriseBucket(surprise.corpus[index]) * 8 + surpriseBucket(surprise.cached[index]);
  };
}
