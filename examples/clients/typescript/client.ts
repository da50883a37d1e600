// Prints the five highest-scoring lines of a Java file. The stubs are ts-proto's output for proto/.
import { readFileSync } from 'node:fs';
import { credentials, Metadata } from '@grpc/grpc-js';
import { InferenceServiceClient, ScoreFileRequest } from '../../../proto/generated/faultline/v1/inference';

const [address, path] = process.argv.slice(2);
const client = new InferenceServiceClient(address, credentials.createInsecure());
const request = ScoreFileRequest.create({ source: readFileSync(path, 'utf8') });

client.scoreFile(request, new Metadata(), { deadline: Date.now() + 30_000 }, (error, reply) => {
  client.close();
  if (error) throw error;
  console.log(reply.model);
  for (const { line, score } of reply.lines.sort((a, b) => b.score - a.score).slice(0, 5))
    console.log(`${line} ${score.toFixed(4)}`);
});
