import { loadSync } from '@grpc/proto-loader';
import { expect, it } from 'vitest';
import { InferenceServiceService } from './services';

it('writes what a client that loads the .proto files reads', () => {
  const loaded = loadSync('faultline/v1/inference.proto', { includeDirs: [import.meta.dirname] });
  const request = { model: 'mine@1', source: 'class É {}', explainLines: [1, 300] };
  const { path, requestDeserialize } = loaded['faultline.v1.InferenceService'].ScoreFile;
  expect(path).toBe(InferenceServiceService.scoreFile.path);
  expect(requestDeserialize(InferenceServiceService.scoreFile.requestSerialize(request))).toEqual(request);
});
