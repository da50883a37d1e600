import type { Config } from '@faultline/config';
import { loadEncoder } from '@faultline/encoding';
import { workerData } from 'piscina';
import { encodeRecords, type EncodingTask } from './encoding-task';

const { saved, config } = workerData as { saved: Uint8Array; config: Config };
const encoder = loadEncoder(Buffer.from(saved));

export default (task: EncodingTask): Promise<Uint8Array[]> => encodeRecords(task, encoder, config);
