import type { Settings } from '@faultline/config';
import { connect, type Connection, createLogger, type ServiceFactory, startServer } from '@faultline/rpc';
import { noteLines } from './terminal/output';

export const SERVICE_FACTORIES = {
  tokenizer: async () => (await import('@faultline/tokenizer')).createTokenizer,
  trainer: async () => (await import('@faultline/trainer')).createTrainer,
  inference: async () => (await import('@faultline/inference')).createInference,
  evaluator: async () => (await import('@faultline/evaluator')).createEvaluator,
} satisfies Record<string, () => Promise<ServiceFactory>>;

export type ServiceName = keyof typeof SERVICE_FACTORIES;

/** An evaluator with no inference address calls the inference service beside it. */
export function factoriesOf(names: ServiceName[], settings: Settings): Promise<ServiceFactory[]> {
  const needsInference = names.includes('evaluator') && !settings.inferenceAddress;
  const all = new Set<ServiceName>(needsInference ? [...names, 'inference'] : names);
  return Promise.all([...all].map((name) => SERVICE_FACTORIES[name]()));
}

/** Does the work with each service at its FAULTLINE_*_ADDRESS or, if it has none, started here for the purpose. */
export async function withServices<Name extends ServiceName, Result>(
  names: Name[],
  settings: Settings,
  work: (connections: Record<Name, Connection>) => Promise<Result>,
  howToContinue = '"faultline train --resume" continues a job that had started.',
): Promise<Result> {
  const addressOf = (name: Name): string | undefined => settings[`${name}Address`];
  const factories = await factoriesOf(
    names.filter((name) => !addressOf(name)),
    settings,
  );
  const logger = createLogger(settings.logLevel === 'info' ? 'warn' : settings.logLevel);
  const server = await startServer(factories, settings, logger, 'private');
  const connections = names.map((name): [Name, Connection] => {
    const address = addressOf(name);
    return [name, address ? connect(address, settings) : server.connection];
  });
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= server.stop());
  let interruption: Promise<never> | undefined;
  const interrupt = (signal: NodeJS.Signals): void => {
    const hint = settings.trainerAddress ? 'A job that had started goes on at the trainer.' : howToContinue;
    noteLines(`\nInterrupted.${(names as ServiceName[]).includes('trainer') ? ` ${hint}` : ''}`);
    interruption = stop().then(() => process.exit(signal === 'SIGINT' ? 130 : 143));
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    return await work(Object.fromEntries(connections) as Record<Name, Connection>);
  } finally {
    await (interruption ?? stop());
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    for (const [, connection] of connections) connection.close();
  }
}
