import { keepingFailures } from '@faultline/concurrency';
import type { Config } from '@faultline/config';
import { workerData } from 'piscina';
import { type EncodingTask, RecordWork, type ParsingTask } from './record-work';

const work = new RecordWork(workerData as Config);

export default keepingFailures((task: ParsingTask | EncodingTask): Promise<unknown[]> =>
  'keep' in task ? work.parse(task) : work.encode(task),
);
