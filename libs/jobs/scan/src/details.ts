import type { FileDetail } from '@faultline/reports';
import type { RankedFile, RankedLine } from './priority/ranked-file';
import type { Analyser } from './scores/analysis';

/** Explaining a line costs about as much as scoring a small file. */
const MAX_EXPLAINED = 50;

/** The source of the files that a report shows, with what drove the scores of the first of `best`. By path. */
export async function detailFiles(
  files: RankedFile[],
  best: RankedLine[],
  analyser: Analyser,
): Promise<Map<string, FileDetail>> {
  const details = new Map<string, FileDetail>();
  const explained = best.slice(0, MAX_EXPLAINED);
  for (const file of new Set(files)) {
    const explainLines = explained.filter((line) => line.file === file).map(({ line }) => line);
    details.set(file.target.path, {
      text: file.facts.text,
      lines: new Map(file.allLines.map(({ line, priority, scored }) => [line, { ...scored, priority }])),
      drivers: await analyser.explain(file.facts.text.join('\n'), explainLines),
    });
  }
  return details;
}
