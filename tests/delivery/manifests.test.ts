import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings } from '@faultline/config';
import { installedPath } from '@faultline/installation';
import { temporaryFolder } from '@faultline/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { createCli } from '../support/cli';
import { healthOf } from '../support/grpc';

const folder = temporaryFolder();
const cli = createCli();
const KUSTOMIZE =
  spawnSync('which', ['kustomize']).status === 0 ? ['kustomize', 'build'] : ['kubectl', 'kustomize'];
const read = (path: string) => readFileSync(installedPath('infra', path), 'utf8');

const coresOf = (cpu: string) => parseFloat(cpu) / (cpu.endsWith('m') ? 1000 : 1);

function settingsOf(variables: Record<string, string>) {
  return readSettings({}, variables, (warning) => expect.fail(warning));
}

/** Starts what the arguments name, once, on loopback and the embedded storage. */
const started = new Map<string, ReturnType<typeof cli.serve>>();
async function serve([command, ...services]: string[]) {
  expect(command).toBe('serve');
  if (!started.has(services.join())) started.set(services.join(), cli.serve(services));
  return started.get(services.join());
}

function validate(yaml: string) {
  writeFileSync(join(folder, 'manifests.yaml'), yaml);
  return spawnSync(join(folder, 'bin/kubernetes-validate'), ['--strict', join(folder, 'manifests.yaml')], {
    encoding: 'utf8',
  });
}

beforeAll(() => {
  execFileSync('python3', ['-m', 'venv', folder]);
  execFileSync(join(folder, 'bin/pip'), ['install', '--quiet', 'kubernetes-validate>=1.31,<2']);
});

describe.each(readdirSync(installedPath('infra/k8s/overlays')))('the %s overlay', (overlay) => {
  const built = execFileSync(KUSTOMIZE[0], [KUSTOMIZE[1], installedPath('infra/k8s/overlays', overlay)], {
    encoding: 'utf8',
  });
  const objects = parseAllDocuments(built).map((document) => document.toJS());
  const ofKind = (...kinds: string[]) => objects.filter(({ kind }) => kinds.includes(kind));

  it("fits Kubernetes' schemas, which a misspelt field would not", () => {
    const { status, stdout } = validate(built);
    expect(status, stdout).toBe(0);
    expect(validate(built.replace('readinessProbe', 'readynessProbe')).status).not.toBe(0);
  });

  it('gives each service settings, ports, probes and a command that it accepts', async () => {
    expect(ofKind('Deployment')).toHaveLength(4);
    for (const { spec } of ofKind('Deployment')) {
      const [container] = spec.template.spec.containers;
      const { data } = ofKind('ConfigMap').find(
        ({ metadata }) => metadata.name === container.envFrom[0].configMapRef.name,
      );
      const settings = settingsOf({
        ...data,
        ...Object.fromEntries((container.env ?? []).map(({ name, value }) => [name, value])),
      });
      expect(container.ports.map(({ containerPort }) => containerPort)).toEqual([
        settings.port,
        settings.metricsPort,
      ]);
      expect(settings.host).toBe('0.0.0.0');
      expect(settings.device === 'gpu').toBe('nvidia.com/gpu' in container.resources.limits);
      expect(settings.threads).toBe(Math.ceil(coresOf(container.resources.requests.cpu)));
      expect(
        ofKind('Service').filter(
          (service) =>
            settings.inferenceAddress === `dns:///${service.metadata.name}:${service.spec.ports[0].port}`,
        ),
      ).toMatchObject([{ spec: { clusterIP: 'None' } }]);
      expect(
        container.securityContext.readOnlyRootFilesystem && spec.template.spec.securityContext.runAsNonRoot,
      ).toBe(true);
      expect(read('Dockerfile')).toContain(` AS ${container.image.split(':')[1]}\n`);
      const { address } = await serve(container.args);
      for (const { grpc } of [container.startupProbe, container.livenessProbe, container.readinessProbe]) {
        expect(grpc.port).toBe(settings.port);
        await expect.poll(() => healthOf(address, grpc.service), { timeout: 60_000 }).toBe('SERVING');
      }
    }
    expect(ofKind('Secret')).toEqual([]);
    expect(built.includes('nvidia.com/gpu')).toBe(overlay === 'gpu');
  });

  it('points every Service at a port of a pod', () => {
    for (const { spec } of ofKind('Service')) {
      const pods = ofKind('Deployment', 'StatefulSet').map((workload) => workload.spec.template);
      const pod = pods.find(({ metadata }) =>
        Object.entries(spec.selector).every(([key, value]) => metadata.labels[key] === value),
      );
      expect(pod.spec.containers[0].ports).toContainEqual({
        name: spec.ports[0].targetPort,
        containerPort: spec.ports[0].port,
      });
      expect(pod.spec.containers[0].image).toMatch(/:\w/);
    }
  });
});

it('Compose and the images use settings, ports and commands that the services accept', async () => {
  const inImage = Object.fromEntries(
    [...read('Dockerfile').matchAll(/(FAULTLINE_\w+)=(\S+)/g)].map(([, name, value]) => [name, value]),
  );
  const { services } = parse(read('compose.yaml').replace(/\$\{.*\}/g, 'value'), { merge: true });
  const ours = Object.values(services).filter(({ image }) => image.startsWith('faultline:'));
  expect(ours).toHaveLength(5);
  expect(ours.filter(({ build }) => build).map(({ image, build }) => [image, build.target])).toEqual([
    ['faultline:cpu', 'cpu'],
    ['faultline:cuda', 'cuda'],
  ]);
  expect(Object.values(services).filter(({ restart }) => !restart)).toEqual([]);
  // A default of nothing would pass an empty secret.
  expect(read('compose.yaml')).not.toMatch(/\$\{\w+:?-\}/);
  for (const { environment, ports, command, healthcheck, image } of ours) {
    const passed = Object.entries(environment).filter(([, value]) => value !== null);
    const { port, metricsPort, device } = settingsOf({ ...inImage, ...Object.fromEntries(passed) });
    expect(device === 'gpu').toBe(image === 'faultline:cuda');
    expect(ports).toEqual([expect.stringMatching(`^127.0.0.1:\\d+:${port}$`)]);
    expect(healthcheck.test.join()).toContain(`:${metricsPort}/readyz`);
    expect(read('Dockerfile')).toContain(` AS ${image.split(':')[1]}\n`);
    expect(await healthOf((await serve(command)).address, 'liveness')).toBe('SERVING');
  }
});
