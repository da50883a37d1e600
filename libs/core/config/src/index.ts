export { readJsonObject } from './json-file';
export { changeConfig, fineTuningConfig, presetNames, resolveConfig } from './resolve';
export { type Config, DATA_KEYS, type DataConfig } from './schema';
export { readPem } from './settings/pem';
export { checkNotBlank, readSettings, type Settings } from './settings/settings';
export { type Candidate, candidatesOf, describeChanges, parseSweep, type Sweep } from './sweep';
