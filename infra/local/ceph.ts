import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Daemon, freePort, isListening, LOOPBACK } from './daemon';

interface LocalS3 {
  gateway: Daemon;
  /** What holds the objects, in memory, while the gateway restarts. */
  backing: Daemon[];
  settings: Record<string, string>;
}

const COMMAND_TIMEOUT_MS = 120_000;

export async function answersHttp(url: string): Promise<boolean> {
  return fetch(url, { signal: AbortSignal.timeout(2000) }).then(
    ({ status }) => status < 500,
    () => false,
  );
}

function configuration(folder: string, cluster: string, monitor: string, port: number): string {
  const settings = {
    fsid: cluster,
    mon_host: monitor,
    public_addr: LOOPBACK,
    cluster_addr: LOOPBACK,
    ms_bind_msgr1: false,
    ms_mon_client_mode: 'crc',
    ...Object.fromEntries(
      ['cluster', 'service', 'client'].map((party) => [`auth_${party}_required`, 'none']),
    ),
    ...Object.fromEntries(['mon', 'osd', 'rgw'].map((daemon) => [`${daemon}_data`, join(folder, daemon)])),
    run_dir: folder,
    crash_dir: folder,
    log_file: join(folder, '$name.log'),
    mon_cluster_log_to_file: false,
    mon_data_avail_crit: 1,
    mon_allow_pool_size_one: true,
    paxos_propose_interval: 0.05,
    osd_objectstore: 'memstore',
    memstore_device_bytes: 4 * 2 ** 30,
    osd_crush_chooseleaf_type: 0,
    ...Object.fromEntries(
      ['size', 'min_size', 'pg_num', 'pgp_num'].map((name) => [`osd_pool_default_${name}`, 1]),
    ),
    osd_pool_default_pg_autoscale_mode: 'off',
    rgw_frontends: `beast endpoint=${LOOPBACK}:${port}`,
    rgw_thread_pool_size: 16,
    debug_rgw: 0,
  };
  return `[global]\n${Object.entries(settings)
    .map(([name, value]) => `${name} = ${value}\n`)
    .join('')}`;
}

/** Ceph's S3 gateway on the smallest cluster that can carry it. Needs Debian's radosgw, ceph-mon and ceph-osd. */
export async function startS3(folder: string): Promise<LocalS3> {
  const [port, monitorPort] = [await freePort(), await freePort()];
  const [cluster, disk, secret] = [randomUUID(), randomUUID(), randomUUID()];
  const monitor = `[v2:${LOOPBACK}:${monitorPort}]`;
  const [conf, map] = [join(folder, 'ceph.conf'), join(folder, 'monmap')];
  for (const daemon of ['mon', 'osd', 'rgw']) mkdirSync(join(folder, daemon));
  writeFileSync(conf, configuration(folder, cluster, monitor, port));
  const run = (command: string, ...args: string[]): Promise<unknown> =>
    promisify(execFile)(command, ['--conf', conf, ...args], { timeout: COMMAND_TIMEOUT_MS });
  const daemonOf = (command: string, args: string[], isReady?: () => Promise<boolean>): Daemon =>
    new Daemon([command, '--conf', conf, '--foreground', ...args], join(folder, `${command}.out`), isReady);

  await run('monmaptool', '--create', '--fsid', cluster, '--addv', 'a', monitor, map);
  await run('ceph-mon', '--id', 'a', '--mkfs', '--monmap', map);
  const mon = daemonOf('ceph-mon', ['--id', 'a', '--public-addrv', monitor], () => isListening(monitorPort));
  await mon.start();
  await run('ceph', 'osd', 'new', disk);
  await run('ceph-osd', '--id', '0', '--mkfs', '--osd-uuid', disk);
  const osd = daemonOf('ceph-osd', ['--id', '0']);
  await osd.start();
  await run(
    'radosgw-admin',
    'user',
    'create',
    '--uid=faultline',
    '--display-name=faultline',
    '--access-key=faultline',
    `--secret=${secret}`,
  );
  const endpoint = `http://${LOOPBACK}:${port}`;
  const gateway = daemonOf('radosgw', ['--name', 'client.rgw'], () => answersHttp(endpoint));
  await gateway.start();
  return {
    gateway,
    backing: [osd, mon],
    settings: {
      FAULTLINE_S3_ENDPOINT: endpoint,
      FAULTLINE_S3_ACCESS_KEY: 'faultline',
      FAULTLINE_S3_SECRET_KEY: secret,
    },
  };
}
