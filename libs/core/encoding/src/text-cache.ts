/** Of the texts that are remembered. It keeps memory level on any corpus. */
const MAX_CHARACTERS = 2_000_000;

/** A slice keeps the whole text that it was cut from alive; a copy, which joining makes, does not. */
export const detach = (text: string): string => [text.slice(0, 1), text.slice(1)].join('');

/** What was worked out for each text. Code repeats its tokens, so most are worked out once. */
export class TextCache<Value> {
  private readonly values = new Map<string, Value>();
  private characters = 0;

  find(text: string): Value | undefined {
    return this.values.get(text);
  }

  add(text: string, work: (copy: string) => Value): Value {
    const copy = detach(text);
    const value = work(copy);
    this.values.set(copy, value);
    this.characters += copy.length;
    return value;
  }

  /** Nothing is forgotten at any other time. */
  forgetIfFull(): void {
    if (this.characters < MAX_CHARACTERS) return;
    this.values.clear();
    this.characters = 0;
  }
}

export function cached<Value>(work: (text: string) => Value): (text: string) => Value {
  const cache = new TextCache<Value>();
  return (text) => {
    cache.forgetIfFull();
    return cache.find(text) ?? cache.add(text, work);
  };
}
