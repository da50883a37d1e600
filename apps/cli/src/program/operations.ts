import { type Command, Option } from 'commander';
import { addCommand, lazily } from './options';

export function addOperations(program: Command): void {
  addCommand(program, 'serve [services...]', {
    summary: 'start tokenizer, trainer, inference and evaluator, or those named, on one port',
    example: 'serve inference --port 50051',
    formats: [],
  })
    .option('--host <host>', 'the address to bind (FAULTLINE_HOST, default 127.0.0.1)')
    .option('--port <port>', '0 picks a free one (FAULTLINE_PORT, default 50051)')
    .option('--metrics-port <port>', 'serve Prometheus metrics here (FAULTLINE_METRICS_PORT)')
    .option('--model <model>', 'for requests that name none (FAULTLINE_MODEL)')
    .action(lazily(async () => (await import('../commands/serve')).serve));

  addCommand(program, 'setup', {
    summary: 'install the native TensorFlow back end',
    example: 'setup --route wheel',
    usesHome: false,
  })
    .addOption(
      new Option('--route <route>', 'auto tries the download, then the wheel')
        .choices(['auto', 'download', 'wheel'])
        .default('auto'),
    )
    .option('--force', 'install again even if it works')
    .action(lazily(async () => (await import('../commands/setup')).setup));

  addCommand(program, 'doctor', {
    summary: 'say what works here, and why not',
    example: 'doctor --format json',
  }).action(lazily(async () => (await import('../commands/doctor')).doctor));
}
