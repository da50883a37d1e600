export { type CallOptions, type ClientSecurity, connect, type Connection } from './client';
export { bidirectional, clientStreaming, serverStreaming, unary } from './handlers';
export { createLogger, type Logger } from './logger';
export { runServiceMain, serveUntilSignalled } from './process';
export { startServer } from './server';
export type { ServiceContext, ServiceFactory } from './service';
export { failureOfStatus, queueIsFull, statusOfKind } from './status';
export {
  type Client,
  type ClientOptions,
  createClient,
  type Given,
  type ServiceClient,
} from './typed-client';
