import type { CompiledFile, LineEdit } from '@faultline/builds';
import type { CompileSummary } from '@faultline/reports';

const CANDIDATES_PER_BATCH = 64;

async function* batchesOf<T>(items: AsyncIterable<T>): AsyncGenerator<T[]> {
  const batch: T[] = [];
  for await (const item of items) if (batch.push(item) === CANDIDATES_PER_BATCH) yield batch.splice(0);
  if (batch.length > 0) yield batch;
}

/** Passes on the candidates that compile, in their order, and counts the rest. */
export class CompileFilter {
  readonly summary: CompileSummary;

  constructor(
    private readonly file: CompiledFile,
    /** Whether the rejected come last, rather than not at all. */
    private readonly keepsRejected: boolean,
  ) {
    this.summary = { judged: 0, rejected: 0, errors_before: file.errors.length };
  }

  async *filter<Edit extends LineEdit>(candidates: AsyncIterable<Edit>): AsyncGenerator<Edit> {
    const rejected: Edit[] = [];
    for await (const batch of batchesOf(candidates)) {
      let index = 0;
      for await (const compiles of this.file.verdictsOf(batch)) {
        const candidate = batch[index++];
        this.summary.judged++;
        if (compiles) yield candidate;
        else this.summary.rejected = rejected.push(candidate);
      }
    }
    if (this.keepsRejected) yield* rejected;
  }
}
