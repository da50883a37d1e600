export {
  type EvaluationMetrics,
  figureTable,
  headlineOf,
  projectTable,
  thresholdTable,
} from './evaluation/tables';
export { type EvaluationReport, renderEvaluation } from './evaluation/report';
export { printable, type Table, tableText } from './text';
