import type { Settings } from '@faultline/config';
import type { FailureKind } from '@faultline/errors';
import type { JobName } from './jobs';

export interface JobRequest {
  job: JobName;
  input: unknown;
  options: object;
  /** The names of the options that are functions. */
  listeners: string[];
  settings: Settings;
  unsaved: [path: string, text: string][];
}

export type ToJobProcess = { id: number; start: JobRequest } | { id: number; abort: true };

export type FromJobProcess =
  | { isReady: true }
  | { id: number; listener: string; args: unknown[] }
  | { id: number; result: unknown }
  | { id: number; failure: { kind: FailureKind; message: string; stack?: string } };
