import { lex } from '@faultline/java';
import type { FileNames } from '@faultline/repair';
import {
  type Completion,
  type CompletionRequest,
  COMPLETION_DEFAULTS,
  COMPLETION_LIMITS,
} from '@faultline/scoring';

/** So many times as many are drawn as are wanted, since some will name what does not exist. */
const SURPLUS = 4;

/** Completions that put only real members after their dots, wherever javac knows the receiver. */
export async function completeWithNames(
  complete: (request: CompletionRequest) => Promise<Completion[]>,
  names: FileNames,
  request: CompletionRequest,
): Promise<Completion[]> {
  const { prefix, suffix = '', top = COMPLETION_DEFAULTS.top } = request;
  const asked = new Map<string, string[] | undefined>();
  async function membersAfter(added: string): Promise<string[] | undefined> {
    if (!asked.has(added)) asked.set(added, await names.membersAfter(prefix + added, suffix));
    return asked.get(added);
  }
  async function exists({ text }: Completion): Promise<boolean> {
    const tokens = lex(text);
    for (const [at, token] of tokens.entries()) {
      // Type arguments may stand between a dot and a method.
      if ((at > 0 && tokens[at - 1].text !== '.') || token.text === '<') continue;
      const members = await membersAfter(at > 0 ? text.slice(0, token.start) : '');
      if (members?.includes(token.text) === false) return false;
    }
    return true;
  }
  const members = await membersAfter('');
  const kept: Completion[] = [];
  // A `top` beyond the limit is passed on, to be refused.
  for (const depth of new Set([top, Math.max(top, Math.min(SURPLUS * top, COMPLETION_LIMITS.top))])) {
    const drawn = await complete({ ...request, members, top: depth });
    kept.length = 0;
    for (const each of drawn) if (kept.length < top && (await exists(each))) kept.push(each);
    if (kept.length === Math.min(top, drawn.length)) break;
  }
  return kept;
}
