import { messageOf } from '@faultline/errors';
import { installedVersion } from '@faultline/installation';
import { type BackendInfo, useBackend } from '@faultline/network';
import { tableText } from '@faultline/reports';
import { connectStorage, ModelRegistry } from '@faultline/storage';
import type { CommonOptions } from '../program/options';
import { settingsOf } from '../settings';
import { printResult } from '../terminal/output';

export async function doctor(options: CommonOptions): Promise<void> {
  const settings = settingsOf(options);
  const { log, store } = await connectStorage(settings);
  let backend: BackendInfo | undefined;
  const probes: Record<string, () => Promise<string>> = {
    faultline: async () => `${installedVersion()} on Node ${process.versions.node}`,
    backend: async () => {
      backend = await useBackend(settings);
      return `${backend.name} (${backend.device}): ${backend.reason}`;
    },
    log: () => log.check().then(() => log.location),
    store: () => store.check().then(() => store.location),
    model: async () => (await new ModelRegistry(store).read(settings.model)).reference,
  };
  const checks = await Promise.all(
    Object.entries(probes).map(([name, probe]) =>
      probe().then(
        (detail) => ({ name, ok: true, detail }),
        (error: unknown) => ({ name, ok: false, detail: messageOf(error) }),
      ),
    ),
  );
  await log.close();
  const rows = checks.map(({ name, ok, detail }) => [name, ok ? 'ok' : 'PROBLEM', detail]);
  await printResult(options.format, { backend: backend?.name ?? null, checks }, () =>
    tableText({ head: ['Check', 'State', 'Detail'], rows }),
  );
  if (checks.some(({ ok }) => !ok)) process.exitCode = 3;
}
