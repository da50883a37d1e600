import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import * as treeSitter from 'web-tree-sitter';

export interface Grammar {
  parser: treeSitter.Parser;
  language: treeSitter.Language;
  /** tree-sitter's memory. Good until the next parse, which may move it. */
  memory: () => DataView;
}

async function start({ Language, Parser }: typeof treeSitter): Promise<Grammar | undefined> {
  // Emscripten adds the view to the options that it is first started with.
  const runtime = {} as { HEAP_DATA_VIEW: DataView };
  await Parser.init(runtime);
  if (!runtime.HEAP_DATA_VIEW) return undefined;
  const language = await Language.load(
    createRequire(import.meta.url).resolve('tree-sitter-java/tree-sitter-java.wasm'),
  );
  return { parser: new Parser().setLanguage(language), language, memory: () => runtime.HEAP_DATA_VIEW };
}

/** Starts tree-sitter with its grammar of Java: a copy of our own, if the program has already started it. */
export async function loadGrammar(): Promise<Grammar> {
  const copy = (): Promise<unknown> => import(`${import.meta.resolve('web-tree-sitter')}?${randomUUID()}`);
  const grammar = (await start(treeSitter)) ?? (await start((await copy()) as typeof treeSitter));
  if (!grammar) throw new Error('this version of web-tree-sitter does not show its memory');
  return grammar;
}
