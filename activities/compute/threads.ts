import { availableParallelism, totalmem } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { MachineFault, messageOf } from '#errors';
import { Admission, type Capacity } from './admission.js';
import type * as thread from './thread.js';

type Work = typeof thread;

/** The thread ended while it computed, by a crash or for lack of memory. */
export class ThreadCrash extends Error {}

interface ThreadOptions extends Partial<Capacity> {
  /** The URL of the module that the threads run, if not our own. */
  script?: string;
}

/** The rest is left to the main thread and the system. */
const MEMORY_SHARE = 0.8;
const MIN_HEAP_MB = 256;

/** Aborted work that waits, as for another program, gets this long to clean up. */
const ABORT_GRACE_MS = 2_000;

function usableMemory(): number {
  return MEMORY_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** A pool of threads that admits work by slots and by memory. An abort ends a busy thread. */
export class Threads {
  readonly capacity: Capacity;
  readonly admission: Admission;
  private readonly pool: Piscina;

  constructor({ slots = availableParallelism(), bytes = usableMemory(), script }: ThreadOptions) {
    this.capacity = { slots, bytes };
    this.admission = new Admission(this.capacity);
    this.pool = new Piscina({
      filename: new URL('./thread-entry.cjs', import.meta.url).href,
      workerData: { script: script ?? new URL('./thread.js', import.meta.url).href },
      minThreads: slots,
      maxThreads: slots,
      recordTiming: false,
      // A runaway heap then ends its own thread, before the system ends the whole process.
      resourceLimits: { maxOldGenerationSizeMb: Math.max(bytes / 2 ** 20, MIN_HEAP_MB) },
    });
    // A thread that dies while idle is replaced; one that dies at work rejects that work.
    this.pool.on('error', () => {});
  }

  async run<Name extends keyof Work>(
    name: Name,
    request: Parameters<Work[Name]>[0],
    signal: AbortSignal,
    transferList: MessagePort[] = [],
  ): Promise<Awaited<ReturnType<Work[Name]>>> {
    signal.throwIfAborted();
    const { port1: port, port2: abortPort } = new MessageChannel();
    const terminator = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    // Work that never yields cannot hear an abort, so its thread is ended at once.
    const abort = () => {
      const isListening = receiveMessageOnPort(port) !== undefined;
      port.postMessage('abort');
      timer = setTimeout(() => terminator.abort(), isListening ? ABORT_GRACE_MS : 0);
    };
    signal.addEventListener('abort', abort, { once: true });
    try {
      const { value, machineFault } = await this.pool.run(
        { name, request, abortPort },
        { signal: terminator.signal, transferList: [...transferList, abortPort] },
      );
      signal.throwIfAborted();
      if (machineFault !== undefined) {
        throw new MachineFault(machineFault);
      }
      return value;
    } catch (error) {
      signal.throwIfAborted();
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') {
        throw new ThreadCrash('its thread ran out of memory');
      }
      if (/worker exited with code/.test(messageOf(error))) {
        throw new ThreadCrash(`its thread crashed (${messageOf(error)})`);
      }
      // Not the sample's fault, so it must not become a stored row.
      throw error;
    } finally {
      signal.removeEventListener('abort', abort);
      clearTimeout(timer);
      port.close();
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
