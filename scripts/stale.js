import { statSync } from 'node:fs';

/** Whether `output` is missing or older than one of `inputs`. */
export function isStale(output, inputs) {
  const built = statSync(output, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return inputs.some((input) => statSync(input).mtimeMs > built);
}
