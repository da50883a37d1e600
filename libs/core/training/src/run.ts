import type { Config } from '@faultline/config';
import type { EncoderShape } from '@faultline/encoding';
import type { Arrays, Shortcut } from '@faultline/network';
import type { InstanceSource } from './batches';
import type { TrainingState } from './state';

export interface StepReport {
  position: TrainingState['position'];
  stepsPerEpoch: number;
  loss: number;
  /** What the run can be resumed from. It copies all weights from the device, and works only until the next step. */
  readState: () => TrainingState;
}

export interface TrainingRun {
  config: Config;
  shape: EncoderShape;
  train: InstanceSource;
  valid: InstanceSource;
  /** The weights of the model to fine-tune. */
  initial?: Arrays;
  /** Rows of the embedding table, where the data set brings them. */
  wordVectors?: { id: number; values: number[] }[];
  /** For scoring the valid split. */
  shortcut?: Shortcut;
  afterStep(report: StepReport): Promise<void>;
}
