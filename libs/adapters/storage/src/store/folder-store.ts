import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { checkFolder, createFile, replaceFile, unlessMissing } from '@faultline/disk';
import { checkKey, type Store } from './store';

export class FolderStore implements Store {
  constructor(private readonly root: string) {}

  get location(): string {
    return `the folder ${this.root}`;
  }

  async get(key: string): Promise<Buffer | undefined> {
    return unlessMissing(readFile(this.pathOf(key)));
  }

  async put(key: string, bytes: Buffer): Promise<void> {
    await replaceFile(this.pathOf(key), bytes);
  }

  async putIfAbsent(key: string, bytes: Buffer): Promise<boolean> {
    return createFile(this.pathOf(key), bytes);
  }

  async list(folder: string): Promise<string[]> {
    const entries = (await unlessMissing(readdir(this.pathOf(folder), { withFileTypes: true }))) ?? [];
    const keys: string[][] = [];
    for (const entry of entries.filter(({ name }) => /^\w[\w.-]*$/.test(name))) {
      const key = `${folder}/${entry.name}`;
      keys.push(entry.isDirectory() ? await this.list(key) : [key]);
    }
    return keys.flat().sort();
  }

  async delete(key: string): Promise<void> {
    await rm(this.pathOf(key), { force: true });
  }

  async check(): Promise<void> {
    await checkFolder(this.root);
  }

  private pathOf(key: string): string {
    return join(this.root, checkKey(key));
  }
}
