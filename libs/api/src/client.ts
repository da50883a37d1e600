import type { Client, ClientOptions } from '@faultline/rpc';

/** A client of the services at HOST:PORT. gRPC is loaded only now, and connects at the first call. */
export async function createClient(address: string, options?: ClientOptions): Promise<Client> {
  return (await import('@faultline/rpc')).createClient(address, options);
}
