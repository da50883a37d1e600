export type Imports = Record<string, Record<string, unknown>>;

interface WebAssemblyApi {
  compile(bytes: Uint8Array): Promise<object>;
  Instance: new (module: object, imports: Imports) => object;
  RuntimeError: new () => Error;
}

/** Only the DOM's types describe it. */
export const { WebAssembly } = globalThis as unknown as { WebAssembly: WebAssemblyApi };
