// Piscina loads its file with require(). Node aborts the whole process if a thread is ended while
// it requires an ES module, as by Ctrl-C or an early error. So this file is CommonJS, and imports.

import workerThreads = require('node:worker_threads');

interface Call {
  name: string;
  request: unknown;
}

async function loadHandler(script: string) {
  const work = await import(script);
  return ({ name, request }: Call): unknown => work[name](request);
}

// The thread counts as ready once this settles.
export = loadHandler(workerThreads.workerData.script);
