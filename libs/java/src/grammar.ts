import { createRequire } from 'node:module';
import { Language, Parser } from 'web-tree-sitter';

/** What Emscripten adds to the options that it is started with. */
interface Runtime {
  HEAP_DATA_VIEW?: DataView;
  getValue(address: number, type: string): number;
  setValue(address: number, value: number, type: string): void;
}

/** Each step of a cursor makes eight of these calls, and Emscripten's own search the name of the type every time. */
function shortenIntegerAccess(runtime: Runtime): void {
  const { getValue, setValue } = runtime;
  runtime.getValue = (address, type) =>
    type === 'i32' && runtime.HEAP_DATA_VIEW
      ? runtime.HEAP_DATA_VIEW.getInt32(address, true)
      : getValue(address, type);
  runtime.setValue = (address, value, type) =>
    type === 'i32' && runtime.HEAP_DATA_VIEW
      ? runtime.HEAP_DATA_VIEW.setInt32(address, value, true)
      : setValue(address, value, type);
}

/** Starts tree-sitter, and loads its grammar of Java. */
export async function loadGrammar(): Promise<Language> {
  const runtime = {};
  await Parser.init(runtime);
  shortenIntegerAccess(runtime as Runtime);
  return Language.load(createRequire(import.meta.url).resolve('tree-sitter-java/tree-sitter-java.wasm'));
}
