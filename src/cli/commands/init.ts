import type { Command } from 'commander';
import { addCommand, type CommonOptions } from '../common.js';
import { formatTable } from '../output/format.js';
import { printResult } from '../output/print.js';

interface InitOptions extends CommonOptions {
  example: string;
  list?: boolean;
}

export function register(program: Command): void {
  addCommand(program, 'init [file]', 'write a commented campaign to start from (campaign.yaml)')
    .option('--example <name>', 'the example to copy', 'quickstart')
    .option('--list', 'show the examples and write nothing')
    .action(async (given: string | undefined, options: InitOptions) => {
      const { copyExample, listExamples } = await import('#operations/examples');
      if (options.list) {
        const examples = await listExamples();
        const rows = examples.map(({ name, summary }) => [name, summary]);
        printResult(options, examples, () => formatTable(rows));
        return;
      }
      const file = given ?? 'campaign.yaml';
      const { example, files } = await copyExample(options.example, file);
      printResult(options, { file, example, files }, () =>
        [
          `Wrote ${files.join(' and ')} from the example ${example}. Edit it, then:`,
          `  rvesweep plan ${file}`,
          `  rvesweep run ${file}`,
          'For other examples: rvesweep init --list',
        ].join('\n'),
      );
    });
}
