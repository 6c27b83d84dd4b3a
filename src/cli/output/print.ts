export const EXIT = {
  done: 0,
  failed: 1,
  badInput: 2,
  failedSamples: 3,
  interrupted: 130,
} as const;

/** Prints a command's result on stdout: `value` with `--json`, else the text. */
export function printResult(options: { json?: boolean }, value: unknown, text: () => string): void {
  console.log(options.json ? JSON.stringify(value) : text());
}

export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of warnings) {
    console.error(`Warning: ${warning}`);
  }
}
