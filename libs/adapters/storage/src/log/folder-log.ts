import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkFolder, createFile, unlessMissing } from '@faultline/disk';
import { checkTopic, type Log, messagesGone } from './log';

const POLL_MS = 100;
const TAKEN = '.taken';

/** A topic is a folder, and a message is a file named by its offset. Safe for several processes at once. */
export class FolderLog implements Log {
  private readonly nextOffsets = new Map<string, number>();

  constructor(private readonly root: string) {}

  get location(): string {
    return `the folder ${this.root}`;
  }

  async createTopic(topic: string): Promise<void> {
    await mkdir(this.folderOf(topic), { recursive: true });
  }

  async deleteTopic(topic: string): Promise<void> {
    this.nextOffsets.delete(topic);
    await rm(this.folderOf(topic), { recursive: true, force: true });
  }

  async append(topic: string, message: Buffer): Promise<number> {
    let offset = this.nextOffsets.get(topic) ?? 0;
    while (!(await createFile(this.pathOf(topic, offset), message))) {
      offset = (await this.namesIn(topic)).filter((name) => /^\d+$/.test(name)).length;
    }
    this.nextOffsets.set(topic, offset + 1);
    return offset;
  }

  async *read(topic: string, first: number, last: number): AsyncIterable<Buffer> {
    for (let offset = first; offset <= last; offset++) {
      const message = await unlessMissing(readFile(this.pathOf(topic, offset)));
      if (!message) throw messagesGone(topic);
      yield message;
    }
  }

  async take<T>(
    topic: string,
    accept: (message: Buffer) => Promise<T | undefined>,
    signal: AbortSignal,
  ): Promise<T | undefined> {
    while (!signal.aborted) {
      const names = new Set(await this.namesIn(topic));
      const waiting = [...names].filter((name) => /^\d+$/.test(name) && !names.has(name + TAKEN));
      for (const name of waiting.sort()) {
        const path = join(this.folderOf(topic), name);
        if (!(await createFile(path + TAKEN, Buffer.alloc(0)))) continue;
        try {
          const accepted = await accept(await readFile(path));
          if (accepted !== undefined) return accepted;
        } catch (error) {
          await rm(path + TAKEN);
          throw error;
        }
      }
      await sleep(POLL_MS);
    }
    return undefined;
  }

  async check(): Promise<void> {
    await checkFolder(this.root);
  }

  async close(): Promise<void> {
    this.nextOffsets.clear();
  }

  private async namesIn(topic: string): Promise<string[]> {
    return (await unlessMissing(readdir(this.folderOf(topic)))) ?? [];
  }

  private folderOf(topic: string): string {
    return join(this.root, checkTopic(topic));
  }

  private pathOf(topic: string, offset: number): string {
    return join(this.folderOf(topic), String(offset).padStart(10, '0'));
  }
}
