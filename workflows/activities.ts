// The workflows' only import from the rest of the code: types alone.

// biome-ignore lint/style/noRestrictedImports: types leave nothing in the workflow bundle
export type * from '#activities/contract';
