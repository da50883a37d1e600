export { Adam } from './adam';
export type { StepReport, TrainingRun } from './run';
export { initialState, packState, type TrainingState, unpackState } from './state';
export { type Learner, trainStep } from './step';
export { train } from './train';
