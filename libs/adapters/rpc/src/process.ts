import { once } from 'node:events';
import { readSettings, type Settings } from '@faultline/config';
import { kindOf, messageOf } from '@faultline/errors';
import { createLogger } from './logger';
import { startServer } from './server';
import type { ServiceFactory } from './service';

export async function serveUntilSignalled(factories: ServiceFactory[], settings: Settings): Promise<void> {
  const logger = createLogger(settings.logLevel);
  const signalled = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
  const server = await startServer(factories, settings, logger, 'public');
  logger.info({ address: server.address, metricsAddress: server.metricsAddress }, 'listening');
  await signalled;
  logger.info('draining');
  await server.stop();
  logger.info('stopped');
}

/** The whole `main` of a service that has a process to itself. */
export async function runServiceMain(factory: ServiceFactory): Promise<never> {
  const logger = createLogger('warn');
  try {
    await serveUntilSignalled(
      [factory],
      readSettings({}, process.env, (message) => logger.warn(message)),
    );
    process.exit(0);
  } catch (error) {
    logger.error({ cause: messageOf(error) }, 'cannot serve');
    process.exit(kindOf(error) === 'input' ? 2 : 3);
  }
}
