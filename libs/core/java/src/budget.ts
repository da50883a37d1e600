import type { Tree } from 'web-tree-sitter';
import type { Grammar } from './grammar';
import { WebAssembly } from './web-assembly';

/** Error recovery can take far longer than parsing. The budget counts work, not time, so results repeat. */
const CHARACTERS_PER_PROGRESS_CALL = 5;
const SPARE_PROGRESS_CALLS = 2_000;
/** The parser reads 5,000 characters at a time, and to the file's end again for each comment that is never closed. */
const CHARACTERS_PER_READ = 100;
const SPARE_READS = 500;

/** Null if the text takes more work, stack or memory than it may. The parser stays fit for the next text. */
export function parseWithinBudget({ parser, recover }: Grammar, text: string): Tree | null {
  let steps = text.length / CHARACTERS_PER_PROGRESS_CALL + SPARE_PROGRESS_CALLS;
  let reads = text.length / CHARACTERS_PER_READ + SPARE_READS;
  const read = (offset: number): string => (--reads < 0 ? '' : text.slice(offset));
  try {
    const tree = parser.parse(read, null, { progressCallback: () => --steps < 0 || reads < 0 });
    if (tree && reads >= 0) return tree;
    tree?.delete();
    parser.reset();
  } catch (error) {
    if (!(error instanceof RangeError || error instanceof WebAssembly.RuntimeError)) throw error;
    recover();
  }
  return null;
}
