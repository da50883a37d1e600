// Mutant schemata: many patches of one file in one compilation. Each becomes a copy of its method under another name,
// and the method itself calls the copy whose number the test JVM was given. A constructor, which alone may set final
// fields, holds its variants as branches.
import type {
  Classes,
  JavacError,
  MethodCopy,
  Outline,
  OutlinedMethod,
  PatchCompiler,
} from '@faultline/builds';
import { type Edit, editedLines, type FileChange } from '@faultline/findings';
import type { CompilerError } from './verdict';

interface Variant {
  /** From 1. */
  number: number;
  method: OutlinedMethod;
  body: string;
  /** Where the body starts in the patched file. */
  line: number;
}

/** Changes are named by their index. One that is in neither `variants` nor `refused` must be compiled alone. */
export interface Schema {
  classes: Classes;
  variants: Map<number, number>;
  refused: Map<number, CompilerError[]>;
}

const LINE_END = /\r\n?|\n/g;
/** After such an error javac may misread all that follows. */
const OF_SYNTAX = /expected|illegal\.(start|char)|premature|unclosed|orphaned|without|not\.stmt/;

function variantMaker({ text, methods }: Outline): (edits: Edit[], number: number) => Variant | undefined {
  const lines = text.split(LINE_END);
  const starts = [0, ...[...text.matchAll(LINE_END)].map((end) => end.index + end[0].length)];
  const lineAt = (offset: number): number => starts.findLastIndex((start) => start <= offset) + 1;
  return (edits, number) => {
    if (edits.length === 0) return undefined;
    const from = Math.min(...edits.map(({ line }) => line));
    const to = Math.max(...edits.map(({ line, remove }) => line + Math.max(remove, 1) - 1));
    const method = methods.find(
      ({ start, end }) => start <= (starts[from] ?? Infinity) && end >= starts[to - 1],
    );
    if (!method) return undefined;
    const [first, last] = [lineAt(method.start - 1), lineAt(method.end)];
    const before = lines[first - 1].slice(0, method.start - starts[first - 1]);
    const after = lines[last - 1].slice(method.end - starts[last - 1]);
    const edited = editedLines(
      lines.slice(first - 1, last),
      edits.map((edit) => ({ ...edit, line: edit.line - first + 1 })),
    ).join('\n');
    if (!edited.startsWith(before) || !edited.endsWith(after)) return undefined;
    const body = `{${edited.slice(before.length, edited.length - after.length)}}`;
    return { number, method, body, line: first };
  };
}

const CHOSEN = 'faultline.probe.Probe.variant';

const nameOf = ({ name }: MethodCopy, number: number): string => `${name}$variant${number}`;

function caseOf(copy: MethodCopy, number: number): string {
  const call = `${copy.receiver}${nameOf(copy, number)}(${copy.arguments});`;
  return `case ${number}: ${copy.isVoid ? `${call} return;` : `return ${call}`}`;
}

/** With the offset of each variant's body. */
function draftOf(
  { text, methods }: Outline,
  variants: Variant[],
): { draft: string; at: Map<Variant, number> } {
  const at = new Map<Variant, number>();
  let [draft, done] = ['', 0];
  for (const method of methods.toSorted((a, b) => a.start - b.start)) {
    const own = variants.filter((variant) => variant.method === method);
    if (own.length === 0) continue;
    const { start, end, copy } = method;
    const add = (variant: Variant, before: string): void => {
      at.set(variant, (draft += before).length);
      draft += variant.body;
    };
    draft += text.slice(done, start);
    if (copy) {
      draft += `switch (${CHOSEN}) { ${own.map(({ number }) => caseOf(copy, number)).join(' ')} }`;
      draft += text.slice(start, end + 1);
      for (const variant of own)
        add(variant, `\n${copy.beforeName} ${nameOf(copy, variant.number)}${copy.afterName} `);
    } else {
      draft += `if (${own.map(({ number }) => `${CHOSEN} != ${number}`).join(' && ')}) {${text.slice(start, end)}}`;
      for (const variant of own)
        add(variant, variant === own.at(-1) ? '\nelse ' : `\nelse if (${CHOSEN} == ${variant.number}) `);
      draft += '}';
    }
    done = end + 1;
  }
  return { draft: draft + text.slice(done), at };
}

/** `changes` are of one file. `probeFolder` holds the class that tells which variant runs. */
export async function compileSchema(
  compiler: PatchCompiler,
  changes: Map<number, FileChange>,
  probeFolder: string,
  until: AbortSignal,
): Promise<Schema> {
  const [{ path, before }] = changes.values();
  const outline = await compiler.outline(path, before);
  const variantOf = variantMaker(outline);
  const refused: Schema['refused'] = new Map();
  let variants = [...changes].flatMap(([index, { edits }]) => variantOf(edits, index + 1) ?? []);
  while (variants.length > 0 && !until.aborted) {
    const { draft, at } = draftOf(outline, variants);
    const { errors, classes } = await compiler.compileDraft(path, draft, probeFolder);
    if (errors.length === 0)
      return { classes, refused, variants: new Map(variants.map(({ number }) => [number - 1, number])) };

    const startOf = (variant: Variant): number => at.get(variant) ?? 0;
    const isIn = (variant: Variant, { offset }: JavacError): boolean =>
      offset >= startOf(variant) && offset < startOf(variant) + variant.body.length;
    const misread = errors.find(({ code }) => OF_SYNTAX.test(code));
    const faulty = misread
      ? [...at.keys()].filter((variant) => startOf(variant) <= misread.offset).slice(-1)
      : variants.filter((variant) => errors.some((error) => isIn(variant, error)));
    if (faulty.length === 0) {
      // A final field that one branch leaves unset is reported at the constructor's end.
      if (variants.every(({ method }) => method.copy)) break;
      variants = variants.filter(({ method }) => method.copy);
    }
    for (const variant of misread ? [] : faulty) {
      const lineOf = ({ offset }: JavacError): number =>
        variant.line + variant.body.slice(0, offset - startOf(variant)).split('\n').length - 1;
      const own = errors.filter((error) => isIn(variant, error));
      refused.set(
        variant.number - 1,
        own.map((error) => ({
          path,
          line: lineOf(error),
          message: error.message.replace(/\$variant\d+/g, ''),
        })),
      );
    }
    variants = variants.filter((variant) => !faulty.includes(variant));
  }
  return { classes: new Map(), variants: new Map(), refused };
}
