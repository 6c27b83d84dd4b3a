export { addScaled, crossProducts, precondition, updateDirection } from './iteration';
export * from './layout';
export { applyStencil, evaluateRow } from './stencil';
