import { Command } from 'commander';
import { VERSION } from '#version';
import * as card from './commands/card.js';
import * as cluster from './commands/cluster.js';
import * as control from './commands/control.js';
import * as estimate from './commands/estimate.js';
import * as exportTables from './commands/export.js';
import * as generate from './commands/generate.js';
import * as init from './commands/init.js';
import * as inspect from './commands/inspect.js';
import * as mesh from './commands/mesh.js';
import * as plan from './commands/plan.js';
import * as report from './commands/report.js';
import * as run from './commands/run.js';
import * as serve from './commands/serve.js';
import * as solve from './commands/solve.js';
import * as status from './commands/status.js';

/** In the order of the help. Each imports its work when it runs, so that `--help` is quick. */
const COMMANDS = [
  init,
  plan,
  run,
  status,
  control,
  exportTables,
  report,
  serve,
  generate,
  inspect,
  mesh,
  solve,
  estimate,
  card,
  cluster,
];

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
