export { summaryColumns } from './columns.js';
export { sizeConvergence } from './convergence.js';
export { createSummary, type Summary } from './summary.js';
