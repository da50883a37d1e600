import { realPathOf } from './ignore-rules';

/** Text that stands in for files, whichever link or spelling leads to them. A file need not exist yet. */
export class UnsavedTexts {
  private readonly texts = new Map<string, string>();

  constructor(byPath: Iterable<[path: string, text: string]> = []) {
    // Node leaves the byte order mark in the text that it reads.
    for (const [path, text] of byPath) this.texts.set(realPathOf(path), text.replace(/^\uFEFF/, ''));
  }

  get realPaths(): string[] {
    return [...this.texts.keys()];
  }

  of(path: string): string | undefined {
    return this.texts.size > 0 ? this.texts.get(realPathOf(path)) : undefined;
  }
}
