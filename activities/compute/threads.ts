import { availableParallelism, totalmem } from 'node:os';
import type { MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { messageOf } from '../../src/errors.js';
import { Admission, type Capacity } from './admission.js';
import type * as thread from './thread.js';

type Work = typeof thread;

/** The thread ended while it computed, by a crash or for lack of memory. */
export class ThreadCrash extends Error {}

export interface ThreadOptions extends Partial<Capacity> {
  /** The URL of the module that the threads run, if not our own. */
  script?: string;
}

/** The rest is left to the main thread and the system. */
const MEMORY_SHARE = 0.8;
const LEAST_HEAP_MB = 256;

export function usableMemory(): number {
  return MEMORY_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** A pool of threads that admits work by slots and by memory. An abort ends the work's thread. */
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
      resourceLimits: { maxOldGenerationSizeMb: Math.max(bytes / 2 ** 20, LEAST_HEAP_MB) },
    });
    // A thread that dies while idle is replaced; one that dies at work rejects that work.
    this.pool.on('error', () => {});
  }

  async run<Name extends keyof Work>(
    name: Name,
    request: Parameters<Work[Name]>[0],
    signal: AbortSignal,
    transferList: MessagePort[] = [],
  ): Promise<ReturnType<Work[Name]>> {
    try {
      return await this.pool.run({ name, request }, { signal, transferList });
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
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
