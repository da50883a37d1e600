export type { Finding, FunctionFinding } from '@faultline/findings';
export { backtestHtml, backtestText } from './backtest/backtest-report';
export type { BacktestFix, BacktestResult, RankerName, RankerResult } from './backtest/backtest-result';
export {
  isLanguageMetrics,
  type LanguageMetrics,
  languageSummary,
  languageTable,
  PREDICTOR_TITLES,
  type PredictorFigures,
  renderLanguageEvaluation,
  type TokenFigures,
} from './evaluation/language';
export { type EvaluationReport, renderEvaluation } from './evaluation/report';
export {
  type Coverage,
  type FixFigures,
  type LeftOut,
  leftOutText,
  type SuggestionEvaluation,
  suggestionEvaluationText,
} from './evaluation/suggestions';
export { type EvaluationMetrics, figureTable, headlineOf } from './evaluation/tables';
export {
  diagnosticJson,
  type DiagnosticJson,
  type EvidenceJson,
  patchJson,
  type PatchJson,
} from './findings/json';
export { findingsSarif } from './findings/sarif';
export { findingsText } from './findings/terminal';
export { resultOf, scanJson, scanSarif, scanText } from './scan/formats';
export { scanHtml } from './scan/page/page';
export type { Driver, FileDetail, FileTotal, ScanReport, ScanResult, ScanSummary } from './scan/scan-report';
export {
  CAVEAT,
  type CheckSummary,
  type CompileSummary,
  type LineSuggestion,
  type SuggestResult,
} from './suggest/suggest-result';
export { suggestionText, suggestSummary } from './suggest/terminal';
export { renderSweep, type SweepResult, sweepTable } from './sweep';
export { count, printable, tableText } from './text';
export type {
  FailedTest,
  LocatedFunction,
  LocatedLine,
  LocateReport,
  LocateResult,
  LocateSummary,
} from './locate/locate-result';
export { locateJson, locateSarif, locateText } from './locate/formats';
export { locateResultOf, type LocateListing } from './locate/listing';
export { locateHtml } from './locate/page';
export type { FixReport, FoundFix, SearchSummary } from './fix/fix-report';
export { type FixResult, fixResultOf, type FixView, fixWarningsOf, type PassingFix } from './fix/fix-result';
export { fixSarif, fixText } from './fix/formats';
