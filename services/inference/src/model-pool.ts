import { kindOf, messageOf } from '@faultline/errors';
import type { Logger } from '@faultline/rpc';

interface ModelSource<Model> {
  /** A name or label to the NAME@VERSION that it means now. Rejects if that is not there. */
  resolve(reference: string): Promise<string>;
  /** Ready to score when it returns. */
  load(version: string): Promise<Model>;
}

interface Slot<Model> {
  version: string;
  model: Promise<Model>;
  /** Routes that lead here, and requests under way. At zero the model is freed. */
  holders: number;
}

const RETRY_FAILED_MS = 30_000;

/** Keeps the models that were asked for lately loaded, and follows their names and labels as they move. */
export class ModelPool<Model extends { dispose(): void }> {
  /** Least recently used first. */
  private readonly routes = new Map<string, Slot<Model>>();
  private readonly slots = new Map<string, Slot<Model>>();
  private readonly failedAt = new Map<string, number>();

  constructor(
    private readonly source: ModelSource<Model>,
    private readonly maxRoutes: number,
    private readonly logger: Logger,
  ) {}

  get loaded(): number {
    return this.slots.size;
  }

  /** A reference that is being served needs no store, so it outlasts an outage. */
  async use<T>(reference: string, work: (model: Model) => Promise<T>): Promise<T> {
    const { model, release } = await this.borrow(reference);
    try {
      return await work(model);
    } finally {
      release();
    }
  }

  /** The model stays loaded until `release` is called. */
  async borrow(reference: string): Promise<{ model: Model; release(): void }> {
    const known = this.routes.get(reference);
    const slot = known ? this.hold(known.version) : this.hold(await this.source.resolve(reference));
    try {
      const model = await slot.model;
      // A swap may have happened meanwhile, and must not be undone.
      this.route(reference, this.routes.get(reference) ?? slot);
      return { model, release: () => this.release(slot) };
    } catch (error) {
      this.release(slot);
      throw error;
    }
  }

  /** A new version takes over only once it has loaded. Until then, and if it fails to, the old one serves, unless that is gone. */
  async refresh(): Promise<void> {
    for (const [reference, current] of [...this.routes]) {
      let next: Slot<Model> | undefined;
      try {
        const version = await this.source.resolve(reference);
        if (version === current.version) continue;
        if (Date.now() - (this.failedAt.get(version) ?? 0) < RETRY_FAILED_MS) {
          await this.source.resolve(current.version);
          continue;
        }
        next = this.hold(version);
        await next.model;
        if (this.routes.has(reference)) this.route(reference, next);
        this.logger.info({ reference, from: current.version, to: version }, 'model swapped');
      } catch (error) {
        if (!next && kindOf(error) === 'not-found') {
          this.unroute(reference);
          this.logger.info({ reference, from: current.version }, 'model withdrawn');
          continue;
        }
        if (next) this.failedAt.set(next.version, Date.now());
        this.logger.warn(
          { reference, serving: current.version, cause: messageOf(error) },
          'model not swapped',
        );
      } finally {
        if (next) this.release(next);
      }
    }
  }

  clear(): void {
    for (const reference of [...this.routes.keys()]) this.unroute(reference);
  }

  private route(reference: string, slot: Slot<Model>): void {
    slot.holders++;
    this.unroute(reference);
    this.routes.set(reference, slot);
    if (this.routes.size > this.maxRoutes) this.unroute([...this.routes.keys()][0]);
  }

  private unroute(reference: string): void {
    const slot = this.routes.get(reference);
    this.routes.delete(reference);
    if (slot) this.release(slot);
  }

  private hold(version: string): Slot<Model> {
    const slot = this.slots.get(version) ?? { version, model: this.source.load(version), holders: 0 };
    this.slots.set(version, slot);
    slot.holders++;
    return slot;
  }

  private release(slot: Slot<Model>): void {
    if (--slot.holders > 0) return;
    this.slots.delete(slot.version);
    // Whoever waited for a model that failed to load has been told.
    slot.model.then(
      (model) => model.dispose(),
      () => undefined,
    );
  }
}
