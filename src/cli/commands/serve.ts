import { once } from 'node:events';
import type { Command } from 'commander';
import { addStoreCommand, type StoreFlags } from '../common.js';
import { printResult, printWarnings } from '../output/print.js';
import { wholeNumber } from '../parsers.js';
import { stopSignal } from '../signals.js';

interface Options extends StoreFlags {
  port: number;
  host: string;
}

const STOP_WITHIN_MS = 2_000;

export function register(program: Command): void {
  addStoreCommand(program, 'serve', 'show the reports of all campaigns in a browser, live')
    .option('--port <n>', 'the port; 0 takes any free one', wholeNumber(0, 65_535), 8470)
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .action(serve);
}

async function serve(options: Options): Promise<void> {
  const { listen } = await import('#engine/listen');
  const { StoreView } = await import('#engine/observe/store-view');
  const { createLiveServer, isLoopback } = await import('#report/live/server');
  // Node would take an empty host for every address of the machine.
  const host = options.host || '127.0.0.1';
  const view = await StoreView.open(options);
  try {
    const server = createLiveServer(view, isLoopback(host));
    const { url, close } = await listen(server, options.port, host);
    const stop = stopSignal(STOP_WITHIN_MS);
    if (!isLoopback(host)) {
      printWarnings([`Whoever can reach ${url} can read every campaign: there is no login.`]);
    }
    printResult(options, { url }, () => `Open ${url} in a browser. Ctrl-C stops the server.`);
    await once(stop, 'abort');
    close();
  } finally {
    await view.close();
  }
}
