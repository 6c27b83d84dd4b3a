// The grid's sizes and the addresses of its tables. ../workspace.ts computes them and states the
// layout; it sets each of these before any kernel runs.

// biome-ignore-all lint/style/useConst: the host assigns them

export let countX: usize = 0;
export let countY: usize = 0;
export let countZ: usize = 0;
export let groupsX: usize = 0;
export let groupsY: usize = 0;

/** Unknowns at a node for one load case: three displacements or one temperature. */
export let unknowns: usize = 0;
export let groupBytes: usize = 0;
export let rowBytes: usize = 0;
export let planeBytes: usize = 0;

/** A quarter of the inverse of each voxel edge. */
export let weightX: f32 = 0;
export let weightY: f32 = 0;
export let weightZ: f32 = 0;

export let planX: usize = 0;
export let planY: usize = 0;
export let planZ: usize = 0;
export let wavesX: usize = 0;
export let wavesY: usize = 0;
export let wavesZ: usize = 0;

export let groupRecords: usize = 0;
export let meanGradient: usize = 0;
export let sums: usize = 0;

export let gradientRow: usize = 0;
export let fluxRow: usize = 0;
export let firstSheet: usize = 0;
export let secondSheet: usize = 0;
