export { Failure, type FailureKind, InputError, kindOf, messageOf } from './failure';
export { checkFormatVersion } from './format-version';
export { codeOf, describeFileError } from './system-errors';
