/** A text with its unicode escapes translated. */
export interface Unescaped {
  text: string;
  /** Where an offset in `text` lies in the text as saved. Offsets must be asked for in rising order. */
  savedOffsetOf: (offset: number) => number;
}

const ESCAPE = /\\u+([\da-fA-F]{4})/y;

/** Section 3.3 of the Java Language Specification. A malformed escape stays as it is. */
export function unescaped(saved: string): Unescaped {
  const shifts: { from: number; by: number }[] = [];
  let text = '';
  let [copied, previousEnd, isPaired] = [0, -1, false];
  for (let at = saved.indexOf('\\'); at >= 0; at = saved.indexOf('\\', previousEnd)) {
    const followsBackslash: boolean = isPaired && at === previousEnd;
    ESCAPE.lastIndex = at;
    // The second backslash of a pair starts no escape, unless the first was one itself.
    const match: RegExpExecArray | null = followsBackslash && at !== copied ? null : ESCAPE.exec(saved);
    const character: string = match ? String.fromCharCode(parseInt(match[1], 16)) : '\\';
    isPaired = character === '\\' && !followsBackslash;
    previousEnd = at + (match?.[0].length ?? 1);
    if (!match) continue;
    text += saved.slice(copied, at) + character;
    copied = previousEnd;
    shifts.push({ from: text.length, by: copied - text.length });
  }
  let passed = 0;
  const savedOffsetOf = (offset: number): number => {
    while (passed < shifts.length && shifts[passed].from <= offset) passed++;
    return offset + (passed > 0 ? shifts[passed - 1].by : 0);
  };
  return { text: text + saved.slice(copied), savedOffsetOf };
}
