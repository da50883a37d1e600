import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { protoPath } from 'grpc-health-check';

const { Health } = loadPackageDefinition(loadSync(protoPath, { enums: String })).grpc['health'].v1;

export function healthOf(address: string, service = ''): Promise<string> {
  const client = new Health(address, credentials.createInsecure());
  return new Promise((resolve) =>
    client.check({ service }, (error, reply) => {
      client.close();
      resolve(error ? error.details : reply.status);
    }),
  );
}
