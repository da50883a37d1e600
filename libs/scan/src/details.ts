import { splitLines } from '@faultline/java';
import type { LineScore } from '@faultline/proto/services';
import type { Finding } from './ranking';
import { requestFor, type ScoreFiles, sourceOf } from './score-targets';
import type { Target } from './targets';

export interface FileDetail {
  text: string[];
  scores: Map<number, LineScore>;
}

/** Explaining a line costs about as much as scoring a small file. */
const MAX_EXPLAINED = 50;

/** Reads again the files that a report shows, and finds what drove the best lines' scores. By path. */
export async function detailFiles(
  targets: Target[],
  findings: Finding[],
  score: ScoreFiles,
  withAllScores: boolean,
): Promise<Map<string, FileDetail>> {
  const details = new Map<string, FileDetail>();
  for (const target of targets) {
    const source = await sourceOf(target);
    const explain = findings
      .slice(0, MAX_EXPLAINED)
      .filter(({ path }) => path === target.path)
      .map(({ line }) => line);
    const [scored] = withAllScores || explain.length > 0 ? await score([requestFor(source, explain)]) : [];
    details.set(target.path, {
      text: splitLines(source),
      scores: new Map(scored?.lines.map((line) => [line.line, line])),
    });
  }
  return details;
}
