#!/usr/bin/env node
import { ApiError, ConfigurationError } from '../errors';
import { createProgram } from './program';

function describe(error: unknown): string {
  if (error instanceof ConfigurationError || error instanceof ApiError)
    return error.message.replace(/\s*\n\s*/g, ' ');
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}

createProgram()
  .parseAsync()
  .then(
    () => 0,
    (error: unknown) => {
      process.stderr.write(`querylane: ${describe(error)}\n`);
      return 1;
    },
  )
  .then((code) => {
    // A configuration file may have left timers running. Output to a pipe is flushed first.
    process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
  }, console.error);
