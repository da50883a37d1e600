import { messageOf } from '@faultline/errors';
import type { Server } from '@grpc/grpc-js';
import { HealthImplementation } from 'grpc-health-check';
import type { Logger } from './logger';
import type { Service } from './service';

const CHECK_EVERY_MS = 2000;

export const serviceNameOf = ({ definition }: Service): string =>
  Object.values(definition)[0].path.split('/')[1];

/**
 * The gRPC health service. Each hosted service is SERVING while it can work, and "" while all can.
 * "liveness" is SERVING as long as the process answers: a restart would not bring Kafka back.
 */
export class Health {
  isReady = false;
  private readonly statuses = new HealthImplementation({ '': 'NOT_SERVING', liveness: 'SERVING' });
  private readonly problems = new Map<Service, string | undefined>();
  private timer?: NodeJS.Timeout;
  private stopped = false;

  constructor(
    server: Server,
    private readonly services: Service[],
    private readonly logger: Logger,
  ) {
    this.statuses.addToServer(server);
    this.markAllDown();
  }

  async keepChecking(): Promise<void> {
    const results = await Promise.all(this.services.map((service) => this.check(service)));
    if (this.stopped) return;
    this.isReady = results.every(Boolean);
    this.statuses.setStatus('', this.isReady ? 'SERVING' : 'NOT_SERVING');
    this.timer = setTimeout(() => void this.keepChecking(), CHECK_EVERY_MS).unref();
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    this.markAllDown();
  }

  private async check(service: Service): Promise<boolean> {
    const problem = await service.checkReady().then(() => undefined, messageOf);
    if (this.stopped) return false;
    const name = serviceNameOf(service);
    if (problem !== this.problems.get(service) || !this.problems.has(service)) {
      if (problem) this.logger.warn({ service: name, cause: problem }, 'not ready');
      else this.logger.info({ service: name }, 'ready');
    }
    this.problems.set(service, problem);
    this.statuses.setStatus(name, problem ? 'NOT_SERVING' : 'SERVING');
    return !problem;
  }

  private markAllDown(): void {
    this.isReady = false;
    for (const name of ['', ...this.services.map(serviceNameOf)])
      this.statuses.setStatus(name, 'NOT_SERVING');
  }
}
