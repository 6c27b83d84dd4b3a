#!/usr/bin/env node

import { CommanderError } from 'commander';
import { InputError, OperationError } from '../errors.js';
import { createProgram } from './program.js';
import { EXIT } from './support.js';

function report(error: unknown): number {
  if (error instanceof CommanderError) {
    // Commander has printed its own message.
    return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  }
  if (error instanceof InputError || error instanceof OperationError) {
    console.error(error.message);
    return error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
  console.error(error);
  return EXIT.failed;
}

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
