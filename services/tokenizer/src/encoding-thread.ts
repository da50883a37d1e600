import { keepingFailures } from '@faultline/concurrency';
import type { Config } from '@faultline/config';
import { workerData } from 'piscina';
import { type EncodingTask, RecordWork, type SurveyTask } from './record-work';

const work = new RecordWork(workerData as Config);

export default keepingFailures((task: SurveyTask | EncodingTask): Promise<unknown[]> =>
  'keep' in task ? work.survey(task) : work.encode(task),
);
