import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import * as treeSitter from 'web-tree-sitter';
import { type Imports, WebAssembly } from './web-assembly';

export interface Grammar {
  parser: treeSitter.Parser;
  language: treeSitter.Language;
  /** tree-sitter's memory. Good until the next parse, which may move it. */
  memory: () => DataView;
  /** Makes the parser as new, after it ran out of stack or memory. Trees from before are void. */
  recover: () => void;
}

interface StackPointer {
  value: number;
}

/** What Emscripten reads from, and adds to, the options that it is first started with. */
interface Runtime {
  instantiateWasm(imports: Imports, receive: (...made: unknown[]) => void): void;
  HEAP_DATA_VIEW: DataView;
  _malloc(bytes: number): number;
}

/**
 * Freeing after many syntax errors recurses, and runs over the built-in 64 kB into other data without a word.
 * With this much, V8's own stack ends first, and says so. Pages that are never touched cost nothing.
 */
const STACK_BYTES = 16 * 1024 * 1024;
/** Covers what the allocator keeps after its last block. */
const HEAP_END_BYTES = 128 * 1024;

const pathOf = (file: string): string => createRequire(import.meta.url).resolve(file);

/** Moves the stack, and returns what puts it and the memory back as they are now. */
function checkpoint(runtime: Runtime, stackPointer: StackPointer): () => void {
  const bytes = (): Uint8Array => new Uint8Array(runtime.HEAP_DATA_VIEW.buffer);
  const bottom = runtime._malloc(STACK_BYTES);
  const top = bottom + STACK_BYTES;
  const [below, above] = [bytes().slice(0, bottom), bytes().slice(top, top + HEAP_END_BYTES)];
  const alignedTop = top - (top % 16);
  stackPointer.value = alignedTop;
  return () => {
    bytes().set(below);
    bytes().set(above, top);
    stackPointer.value = alignedTop;
  };
}

async function start({ Language, Parser }: typeof treeSitter): Promise<Grammar | undefined> {
  const module = await WebAssembly.compile(await readFile(pathOf('web-tree-sitter/web-tree-sitter.wasm')));
  let stackPointer: StackPointer | undefined;
  const runtime = {
    instantiateWasm(imports, receive) {
      stackPointer = imports.env.__stack_pointer as StackPointer;
      receive(new WebAssembly.Instance(module, imports), module);
    },
  } as Runtime;
  await Parser.init(runtime);
  if (!stackPointer || !runtime.HEAP_DATA_VIEW) return undefined;
  const language = await Language.load(pathOf('tree-sitter-java/tree-sitter-java.wasm'));
  const parser = new Parser().setLanguage(language);
  return {
    parser,
    language,
    memory: () => runtime.HEAP_DATA_VIEW,
    recover: checkpoint(runtime, stackPointer),
  };
}

/** Starts tree-sitter with its grammar of Java: a copy of our own, if the program has already started it. */
export async function loadGrammar(): Promise<Grammar> {
  const copy = (): Promise<unknown> => import(`${import.meta.resolve('web-tree-sitter')}?${randomUUID()}`);
  const grammar = (await start(treeSitter)) ?? (await start((await copy()) as typeof treeSitter));
  if (!grammar) throw new Error('this version of web-tree-sitter does not show its memory');
  return grammar;
}
