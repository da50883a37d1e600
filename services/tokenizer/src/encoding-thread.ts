import type { Config } from '@faultline/config';
import { loadEncoder } from '@faultline/encoding';
import { workerData } from 'node:worker_threads';
import { encodeRecords, type EncodingTask } from './encoding-task';

// Tinypool passes its own data first.
const [, { saved, config }] = workerData as [unknown, { saved: Uint8Array; config: Config }];
const encoder = loadEncoder(Buffer.from(saved));

export default (task: EncodingTask): Promise<Uint8Array[]> => encodeRecords(task, encoder, config);
