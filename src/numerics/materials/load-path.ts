// A load path: legs along which every prescribed value changes in proportion. Tensors are Mandel.

/** The inelastic strain that defines the offset yield stress. */
export const OFFSET_STRAIN = 0.002;

/** What is prescribed at one instant. */
export interface Load {
  /** For each component, whether `values` gives its mean stress and not its mean strain. */
  byStress: boolean[];
  values: Float64Array;
  temperatureChange: number;
}

export interface Leg {
  end: Load;
  steps: number;
}

export interface MeanState {
  strain: Float64Array;
  stress: Float64Array;
  temperatureChange: number;
}

/** The load at `share` of the way from the state at the start of a leg to its end. */
export function loadAlong(start: MeanState, end: Load, share: number): Load {
  const between = (from: number, to: number) => (1 - share) * from + share * to;
  return {
    byStress: end.byStress,
    values: end.values.map((value, i) =>
      between((end.byStress[i] ? start.stress : start.strain)[i], value),
    ),
    temperatureChange: between(start.temperatureChange, end.temperatureChange),
  };
}

export function stepsOf(legs: Leg[]): number {
  return legs.reduce((sum, { steps }) => sum + steps, 0);
}
