#!/usr/bin/env node

import { inspect } from 'node:util';
import { CommanderError } from 'commander';
import { InputError, Interruption, OperationError } from '#errors';
import { maskSecrets } from '#secrets';
import { EXIT } from './output/print.js';
import { createProgram } from './program.js';

const EXPECTED_ERRORS = [
  [InputError, EXIT.badInput],
  [OperationError, EXIT.failed],
  [Interruption, EXIT.interrupted],
] as const;

/** Returns the exit status. */
function printError(error: unknown): number {
  if (error instanceof CommanderError) {
    // Commander has printed its own message.
    return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  }
  for (const [kind, status] of EXPECTED_ERRORS) {
    if (error instanceof kind) {
      console.error(maskSecrets(error.message));
      return status;
    }
  }
  console.error(maskSecrets(inspect(error)));
  return EXIT.failed;
}

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = printError(error);
}
