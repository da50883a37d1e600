import { readSettings, resolveConfig } from '@faultline/config';
import { startKafka } from '@faultline/local-servers';
import { DataRecord } from '@faultline/proto';
import { connectStorage, DatasetRepository } from '@faultline/storage';
import { type Pair, race, secondsOf } from '../compare';
import { faultline } from '../processes';
import { streamOf, type Workbench } from '../workbench';

/** Megabytes a second into the log, and out again. */
async function throughputOf(messages: Uint8Array[], settings: Record<string, string>): Promise<number[]> {
  const storage = await connectStorage(readSettings({}, settings));
  const datasets = new DatasetRepository(storage);
  try {
    const writing = await secondsOf(() =>
      datasets.create('moved', undefined, async (write) => {
        await write('test-records', streamOf(messages));
        return { config: resolveConfig('lines'), splits: {}, warnings: [] };
      }),
    );
    let megabytes = 0;
    const reading = await secondsOf(async () => {
      for await (const { length } of datasets.read('moved', 'test-records')) megabytes += length / 1e6;
    });
    return [megabytes / writing, megabytes / reading];
  } finally {
    await storage.log.close();
  }
}

/** The store is a folder on both sides. */
export async function* storage(bench: Workbench): AsyncGenerator<Pair> {
  const rows = await bench.rowsOf('train');
  const messages = rows.map((row) => DataRecord.encode(row).finish());
  const [train, valid] = [await bench.save('stored', rows.slice(0, 6000)), bench.pathOf('valid')];
  const run = (settings: object) => (): Promise<string> =>
    faultline(
      bench,
      [
        'run',
        '--train',
        train,
        '--valid',
        valid,
        '--test',
        valid,
        '--name=stored',
        '--preset=ff-attention',
        '--set=epochs=1',
      ],
      settings,
    );
  const kafka = await startKafka(bench.scratch);
  try {
    const embedded = { FAULTLINE_HOME: bench.home };
    yield {
      figures: ['write', 'read'].map((way) => ({ name: `kafka_vs_embedded_${way}`, unit: 'MB/s' })),
      ours: () => throughputOf(messages, { ...embedded, ...kafka.settings }),
      peer: () => throughputOf(messages, embedded),
    };
    yield race('kafka_vs_embedded', run(kafka.settings), run({}));
  } finally {
    await kafka.daemon.stop();
  }
}
