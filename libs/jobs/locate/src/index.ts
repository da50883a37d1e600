export type { LocateContext, LocateProgress, LocateRequest } from './request';
