import type { Driver, FileDetail } from '@faultline/reports';
import type { RankedFile, RankedLine } from './priority/ranked-file';
import { recordOf, type Scorer } from './scores/scorer';

/** Explaining a line costs about as much as scoring a small file. */
const MAX_EXPLAINED = 50;

async function driversOf(
  file: RankedFile,
  explainLines: number[],
  scorer: Scorer,
): Promise<Map<number, Driver[]>> {
  if (explainLines.length === 0) return new Map();
  const [{ lines }] = await scorer.score([{ record: recordOf(file.facts.text.join('\n')), explainLines }]);
  return new Map(lines.map(({ line, drivers }) => [line, drivers]));
}

/** The source of the files that a report shows, with what drove the scores of the first of `best`. By path. */
export async function detailFiles(
  files: RankedFile[],
  best: RankedLine[],
  scorer: Scorer,
): Promise<Map<string, FileDetail>> {
  const details = new Map<string, FileDetail>();
  const explained = best.slice(0, MAX_EXPLAINED);
  for (const file of new Set(files)) {
    const explainLines = explained.filter((line) => line.file === file).map(({ line }) => line);
    details.set(file.target.path, {
      text: file.facts.text,
      lines: new Map(file.allLines.map(({ line, priority, scored }) => [line, { ...scored, priority }])),
      drivers: await driversOf(file, explainLines, scorer),
    });
  }
  return details;
}
