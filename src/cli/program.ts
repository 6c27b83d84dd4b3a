import { Command } from 'commander';
import { VERSION } from '../version.js';

const COMMANDS: { register(program: Command): void }[] = [];

export function createProgram(): Command {
  const program = new Command('rvesweep')
    .description('Sweep periodic composite cells to effective properties with confidence intervals')
    .version(VERSION)
    .exitOverride();
  for (const command of COMMANDS) {
    command.register(program);
  }
  return program;
}
