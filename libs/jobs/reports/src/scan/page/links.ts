import { posix } from 'node:path';
import type { ScanReport } from '../scan-report';

/** Ids are numbers, since a path can hold anything. */
export class Links {
  private readonly files: Map<string, number>;
  private readonly folders: Map<string, number>;

  constructor(private readonly report: ScanReport) {
    const paths = report.files.map(({ path }) => path);
    this.files = new Map(paths.map((path, index) => [path, index]));
    this.folders = new Map(paths.map((path, index) => [posix.dirname(path), index]));
  }

  folderId(folder: string): string {
    return `p${this.folders.get(folder)}`;
  }

  fileId(path: string): string {
    return `f${this.files.get(path)}`;
  }

  lineId(path: string, line: number): string {
    return `${this.fileId(path)}-${line}`;
  }

  hasSource(path: string): boolean {
    return this.report.details.has(path);
  }

  /** To the line where the page holds the source, and else to the file's row among the packages. */
  to(path: string, line: number): string {
    return `#${this.hasSource(path) ? this.lineId(path, line) : this.fileId(path)}`;
  }
}
