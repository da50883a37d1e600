import { InputError } from '@faultline/errors';
import { serveUntilSignalled } from '@faultline/rpc';
import type { CommonOptions } from '../program/options';
import { factoriesOf, SERVICE_FACTORIES, type ServiceName } from '../services';
import { settingsOf } from '../settings';

type ServeOptions = CommonOptions & Partial<Record<'host' | 'port' | 'metricsPort' | 'model', string>>;

export async function serve(named: string[], options: ServeOptions): Promise<void> {
  const all = Object.keys(SERVICE_FACTORIES);
  const unknown = named.find((name) => !all.includes(name));
  if (unknown !== undefined)
    throw new InputError(`unknown service ${JSON.stringify(unknown)}; the services are ${all.join(', ')}`);
  const settings = settingsOf(options, options);
  await serveUntilSignalled(
    await factoriesOf((named.length > 0 ? named : all) as ServiceName[], settings),
    settings,
  );
}
