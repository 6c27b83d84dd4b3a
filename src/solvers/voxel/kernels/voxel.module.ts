export { addScaled, crossProducts, precondition, turnDirection } from './iteration';
export * from './layout';
export { applyStencil, evaluateRow } from './stencil';
