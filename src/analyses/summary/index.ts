export { summaryColumns } from './columns.js';
export { createSummary, type Summary } from './summary.js';
