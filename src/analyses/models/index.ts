export { modelColumns } from './columns.js';
export { dilutePoints } from './dilute-points.js';
export { MODEL_NAMES } from './list.js';
export { modelValues } from './values.js';
