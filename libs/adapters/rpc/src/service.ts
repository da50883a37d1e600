import type { Settings } from '@faultline/config';
import type { Storage } from '@faultline/storage';
import type { ServiceDefinition, UntypedServiceImplementation } from '@grpc/grpc-js';
import type { Registry } from 'prom-client';
import type { Connection } from './client';
import type { Logger } from './logger';

export interface ServiceContext {
  settings: Settings;
  storage: Storage;
  logger: Logger;
  metrics: Registry;
  /** Set when the services exist for one command only, and must leave the work of others alone. */
  privateId?: string;
  /** The server that hosts this service, for calls to its neighbours. */
  ownServer(): Connection;
}

export interface Service {
  definition: ServiceDefinition;
  implementation: UntypedServiceImplementation;
  /** Rejects, naming the cause, while the service cannot work. */
  checkReady(): Promise<void>;
  /** Ends background work and frees what the service holds. */
  stop?(): Promise<void>;
}

export type ServiceFactory = (context: ServiceContext) => Promise<Service>;
