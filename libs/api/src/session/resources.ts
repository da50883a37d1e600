import { Failure } from '@faultline/errors';

interface Entry {
  opening: Promise<unknown>;
  close(): Promise<unknown>;
}

/** What jobs open once and share, until it is closed. */
export class Resources {
  private readonly entries = new Map<string, Entry>();
  private isClosed = false;

  /** Opens what `key` names, unless it is open. If opening fails, the next call tries again. */
  keep<T>(key: unknown[], open: () => T | Promise<T>, close?: (resource: T) => unknown): Promise<T> {
    if (this.isClosed) return Promise.reject(new Failure('cancelled', 'the session is closed'));
    const name = JSON.stringify(key);
    const known = this.entries.get(name);
    if (known) return known.opening as Promise<T>;
    const opening = Promise.resolve().then(open);
    const entry = { opening, close: () => opening.then(close, () => undefined) };
    this.entries.set(name, entry);
    opening.catch(() => this.entries.get(name) === entry && this.entries.delete(name));
    return opening;
  }

  /** Closes one that is out of date, so that `keep` opens it anew. */
  async drop(key: unknown[]): Promise<void> {
    const name = JSON.stringify(key);
    const entry = this.entries.get(name);
    this.entries.delete(name);
    await entry?.close();
  }

  /** Newest first. One that fails to close keeps no other open. */
  async close(): Promise<void> {
    this.isClosed = true;
    const entries = [...this.entries.values()].reverse();
    this.entries.clear();
    const errors: unknown[] = [];
    for (const entry of entries) await entry.close().catch((error: unknown) => errors.push(error));
    if (errors.length > 0) throw errors[0];
  }
}
