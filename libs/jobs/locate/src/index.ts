export type { LocateContext, LocateProgress, LocateRequest } from './request';
export { investigate, type Investigation } from './investigation';
export { locateFault, reportOf } from './locate';
export { locateTrace } from './trace/locate-trace';
export { type LocateRefit, refitLocate } from './refit/refit';
