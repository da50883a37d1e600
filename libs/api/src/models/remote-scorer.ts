import type { Settings } from '@faultline/config';
import { JavaParser } from '@faultline/java';
import { InferenceServiceService, type ScoreStreamRequest } from '@faultline/proto/services';
import { connect } from '@faultline/rpc';
import type { ScoringRequest } from '@faultline/scoring';
import type { Scored, Scorer } from '@faultline/scan';

export async function openRemoteScorer(address: string, wanted: string, settings: Settings): Promise<Scorer> {
  const connection = connect(address, settings);
  // One version for the whole command, even if a label moves meanwhile.
  const { model } = await connection.call(InferenceServiceService.scoreRows, { model: wanted, rows: [] });

  async function* streamOf(requests: ScoringRequest[]): AsyncGenerator<ScoreStreamRequest> {
    for (const { record } of requests) yield { model, record: { ...record, origin: '' } };
  }
  async function score(requests: ScoringRequest[]): Promise<Scored[]> {
    const results: Scored[] = [];
    if (requests.some(({ explainLines }) => explainLines?.length)) {
      for (const { record, explainLines = [] } of requests) {
        results.push(
          await connection.call(InferenceServiceService.scoreFile, {
            model,
            source: record.file?.source ?? '',
            explainLines,
          }),
        );
      }
      return results;
    }
    for await (const reply of connection.exchange(InferenceServiceService.scoreStream, streamOf(requests)))
      results.push(reply);
    return results;
  }
  const parser = await JavaParser.load();
  return { model, parse: (source) => parser.parseFile(source), score, close: () => connection.close() };
}
