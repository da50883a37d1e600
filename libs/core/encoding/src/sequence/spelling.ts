import type { DataConfig } from '@faultline/config';
import { abstractToken, type Token } from '@faultline/java';
import { plainText } from '../lines/words';
import { cached } from '../text-cache';
import { createSplitter } from './byte-pairs';

/** How tokens become the pieces that a vocabulary knows. */
export interface Spelling extends Pick<DataConfig, 'tokens' | 'comments'> {
  /** Literals that stay as they are. */
  literals: string[];
  merges: string[];
}

const CASED_PART = /\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+|[^\p{L}\d]/gu;

/** `getURL_2` gives `get <UP> url _ 2`: the parts in lower case, each after a marker for the case that it had. */
function casedParts(name: string): string[] {
  return (name.match(CASED_PART) ?? [name]).flatMap((part) => {
    const lower = part.toLowerCase();
    return part === lower
      ? [part]
      : [part.length > 1 && part === part.toUpperCase() ? '<UP>' : '<Cap>', lower];
  });
}

/** Numbers the names of each role in the order in which they appear. */
function createRoleNamer(tokens: Token[]): (index: number) => string {
  const names = {
    var: new Map<string, number>(),
    method: new Map<string, number>(),
    Type: new Map<string, number>(),
  };
  return (index) => {
    const { text } = tokens[index];
    const next = tokens[index + 1] as Token | undefined;
    const isType =
      /^\p{Lu}([^_]*\p{Ll}|$)/u.test(text) || (/^\p{Lu}/u.test(text) && next?.kind === 'identifier');
    const role = isType ? 'Type' : next?.text === '(' ? 'method' : 'var';
    if (!names[role].has(text)) names[role].set(text, names[role].size + 1);
    return `${role}${names[role].get(text)}`;
  };
}

export const isLiteral = ({ kind }: Token): boolean => kind === 'string' || kind === 'number';

/** Returns what gives the pieces of each token of one function. Comments, if there are any, are among the tokens. */
export function createSpeller({
  tokens: style,
  literals,
  merges,
}: Spelling): (tokens: Token[]) => string[][] {
  const kept = new Set(literals);
  const [split, partsOf] = [createSplitter(merges), cached(casedParts)];
  const finish = (words: string[]): string[] => (style === 'bpe' ? words.flatMap(split) : words);
  return (tokens) => {
    const roleOf = createRoleNamer(tokens);
    return tokens.map((token, index) => {
      if (token.kind === 'comment')
        return finish(['<COMMENT>', ...(token.text.toLowerCase().match(/\p{L}+/gu) ?? [])]);
      if (token.kind === 'identifier' && style === 'parts') return partsOf(token.text);
      if (token.kind === 'identifier' && style === 'roles') return [roleOf(index)];
      return finish([
        kept.size > 0 && isLiteral(token) && kept.has(plainText(token))
          ? plainText(token)
          : abstractToken(token),
      ]);
    });
  };
}
