export * from './public';
// For the commands alone.
export { completeEach } from './complete';
export { evaluateSuggestions, type EvaluateSuggestionsOptions } from './evaluate-suggestions';
export { applyFirstFix, fixForReport, fixViewOf } from './fix';
export { patchPathOf } from './patch-paths';
export { locateForReport } from './locate';
export { predict } from './predict';
export { scanForReport } from './scan';
export { learnFixes, type LearnFixesOptions } from './learn-fixes';
export { suggestEach, suggestForReport } from './suggest';
export { type LocateRefit, refitLocateOn } from './refit-locate';
