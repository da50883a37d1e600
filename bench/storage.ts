import { startServers } from '@faultline/local-servers';
import { faultline, type Pair, secondsOf, type Workbench } from './measure';

export async function* storage(bench: Workbench): AsyncGenerator<Pair> {
  const servers = await startServers();
  const splits = [
    '--train',
    bench.rows('test'),
    '--valid',
    bench.rows('valid'),
    '--test',
    bench.rows('valid'),
  ];
  const run = (env: object) => async (): Promise<number[]> => [
    await secondsOf(() =>
      faultline(
        bench,
        ['run', ...splits, '--name', 'stored', '--preset', 'ff-attention', '--set', 'epochs=1'],
        env,
      ),
    ),
  ];
  try {
    yield {
      figures: [{ name: 'kafka_vs_embedded', unit: 's', isCost: true }],
      ours: run(servers.settings),
      peer: run({}),
    };
  } finally {
    await servers.stop();
  }
}
