import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startS3 } from './ceph';
import { startKafka } from './kafka';
import type { Servers } from './server-types';

const LOCAL_PROGRAMS = ['java', 'mvn', 'openssl', 'radosgw', 'ceph-mon', 'ceph-osd'];

const succeeds = (command: string, ...args: string[]): boolean =>
  spawnSync(command, args, { stdio: 'ignore', timeout: 20_000 }).status === 0;

async function startProcesses(): Promise<Servers> {
  const folder = mkdtempSync(join(tmpdir(), 'faultline-stack-'));
  const kafka = await startKafka(folder);
  const s3 = await startS3(folder);
  return {
    description: "Apache Kafka and Ceph's radosgw as local processes (no Docker engine answers)",
    settings: { ...kafka.settings, ...s3.settings },
    secureKafkaSettings: kafka.secureSettings,
    kafka: kafka.daemon,
    s3: s3.gateway,
    async stop() {
      for (const daemon of [kafka.daemon, s3.gateway, ...s3.backing]) await daemon.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** A real Kafka and a real S3 server, empty: in containers if there is an engine, else as processes on loopback. */
export async function startServers(): Promise<Servers> {
  if (succeeds('docker', 'info')) return (await import('./containers')).startContainers();
  const missing = LOCAL_PROGRAMS.filter((program) => !succeeds('which', program));
  if (missing.length === 0) return startProcesses();
  throw new Error(
    `no Docker engine answers, and local servers need ${missing.join(', ')}: see docs/operate/deployment.md`,
  );
}
