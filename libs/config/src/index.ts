export { changeConfig, fineTuningConfig, presetNames, resolveConfig } from './resolve';
export { type Config, DATA_KEYS, type DataConfig } from './schema';
export { type Candidate, candidatesOf, describeChanges, parseSweep, type Sweep } from './sweep';
