import type { EncodeDatasetResponse, Progress } from '@faultline/proto/services';

/** Follows one step. It is stopped when the step ends, well or badly. */
export interface StepProgress<State> {
  update(state: State): void;
  stop(): void;
}

/** Hears how the work goes. The pipeline itself prints nothing. */
export interface Observer {
  warn: (message: string) => void;
  /** Its state is the number of records read so far. */
  tokenizing(): StepProgress<number>;
  training(): StepProgress<Progress>;
  /** Between the steps of a whole run. */
  tokenized(dataset: EncodeDatasetResponse): void;
  trained(model: string): void;
}
