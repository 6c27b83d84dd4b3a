// Piscina loads its file with require(). Node aborts the whole process if a thread is ended while
// it requires an ES module, as by Ctrl-C or an early error. So this file is CommonJS, and imports.

import workerThreads = require('node:worker_threads');

interface Call {
  name: string;
  request: unknown;
  /** A message from the pool aborts the work. A message to it says that the thread is listening. */
  abortPort: workerThreads.MessagePort;
}

async function loadHandler(script: string) {
  const work = await import(script);
  const { MachineFault } = await import('#errors');
  return async ({ name, request, abortPort }: Call) => {
    const aborter = new AbortController();
    abortPort.once('message', () => aborter.abort());
    // This runs only if the work waits for something, and so frees the event loop.
    const announcement = setImmediate(() => abortPort.postMessage('listening'));
    try {
      return { value: await work[name](request, aborter.signal) };
    } catch (error) {
      // An error loses its class on the way to another thread.
      if (error instanceof MachineFault) {
        return { machineFault: error.message };
      }
      throw error;
    } finally {
      clearImmediate(announcement);
      abortPort.close();
    }
  };
}

// The thread counts as ready once this settles.
export = loadHandler(workerThreads.workerData.script);
