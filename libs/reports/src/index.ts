export { type EvaluationMetrics, figureTable, headlineOf } from './evaluation/tables';
export { type EvaluationReport, renderEvaluation } from './evaluation/report';
export { count, printable, tableText } from './text';
export { scanHtml } from './scan/heat-map';
export { scanJson } from './scan/json';
export { scanSarif } from './scan/sarif';
export type { ScanReport } from './scan/scan-report';
export { scanText } from './scan/terminal';
export { renderSweep, type SweepResult, sweepTable } from './sweep';
