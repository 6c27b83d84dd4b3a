// The one door from the workflows to the rest of the code. Only types pass through it.

// biome-ignore lint/style/noRestrictedImports: types leave nothing in the workflow bundle
export type * from '../activities/contract.js';
