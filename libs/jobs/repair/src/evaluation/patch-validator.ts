import { Failure } from '@faultline/errors';
import type { Coverage } from '@faultline/reports';
import type { Verdicts } from './figures';
import type { KnownFix } from './known-fixes';

export interface ValidationPlan {
  /** How many of a record's first suggestions are tried. */
  top: number;
  /** Undefined for a record that offers nothing to try. */
  run(fix: KnownFix, lines: string[]): Promise<Verdicts | undefined>;
  close?(): Promise<void>;
}

/** Compiling or checking, over all records. One on which it fails is counted and named, and the rest go on. */
export class PatchValidator {
  private readonly counts = { records: 0, suggestions: 0, failed: 0 };

  /** In place of a plan, a text says why there is none. */
  constructor(
    private readonly figure: string,
    private readonly plan: ValidationPlan | string,
    private readonly warn: (message: string) => void,
  ) {}

  get coverage(): Coverage {
    const { plan, counts } = this;
    if (typeof plan === 'string') return { top: 0, ...counts, not_measured: plan };
    return { top: plan.top, ...counts, not_measured: counts.records > 0 ? null : 'no record could be tried' };
  }

  async run(fix: KnownFix, lines: string[]): Promise<Verdicts | undefined> {
    if (typeof this.plan === 'string') return undefined;
    try {
      const verdicts = await this.plan.run(fix, lines.slice(0, this.plan.top));
      if (verdicts) this.counts.records++;
      this.counts.suggestions += verdicts?.suggestions.length ?? 0;
      return verdicts;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.counts.failed++;
      this.warn(`${fix.origin}: left out of ${this.figure}: ${error.message}`);
      return undefined;
    }
  }

  async close(): Promise<void> {
    if (typeof this.plan !== 'string') await this.plan.close?.();
  }
}
