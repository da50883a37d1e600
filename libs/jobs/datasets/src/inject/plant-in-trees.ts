import { InputError, messageOf } from '@faultline/errors';
import { findJavaFiles, JavaParser, readSourceFile, type Skipped } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import { findBugSites, injectBugs } from './inject';

interface PlantingSummary {
  files: number;
  files_without_site: number;
  kinds: Record<string, number>;
  skipped: Skipped[];
}

/** Buggy versions of the Java files under `roots`. The summary is complete once the records have been read. */
export function plantInTrees(
  roots: string[],
  { perFile, seed }: { perFile: number; seed: number },
): { records: AsyncIterable<DataRecord>; summary: PlantingSummary } {
  const summary: PlantingSummary = { files: 0, files_without_site: 0, kinds: {}, skipped: [] };
  async function* plant(): AsyncGenerator<DataRecord> {
    const parser = await JavaParser.load();
    const { files, skipped } = await findJavaFiles(roots);
    summary.skipped = skipped;
    for (const { path } of files) {
      const source = await readSourceFile(path).catch(
        (error: unknown) => void skipped.push({ path, reason: messageOf(error) }),
      );
      if (source === undefined) continue;
      const unit = parser.parseFile(source, true);
      const sites = unit.roles.length > 0 ? unit.functions.flatMap((fn) => findBugSites(unit, fn)) : [];
      summary[sites.length > 0 ? 'files' : 'files_without_site']++;
      let number = 0;
      for (const bug of injectBugs(unit, sites, perFile, new Random(seed, unit.text))) {
        summary.kinds[bug.kind] = (summary.kinds[bug.kind] ?? 0) + 1;
        const id = `${path}:${++number}:${bug.kind}`;
        yield DataRecord.create({
          file: { id, path, source: bug.source, buggyLines: [bug.line], fixedLines: [bug.originalLine] },
        });
      }
    }
    if (summary.files === 0)
      throw new InputError(`${roots.join(', ')}: found no Java code in which a bug could be planted`);
  }
  return { records: plant(), summary };
}
