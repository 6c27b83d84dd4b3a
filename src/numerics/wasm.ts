import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const compiled = new Map<string, WebAssembly.Module>();

export const PAGE_BYTES = 65536;

export interface KernelInstance<Kernel> {
  kernel: Kernel;
  memory: WebAssembly.Memory;
}

/** What the build made from `kernels/<name>.module.ts`, on a memory of its own. */
export function instantiate<Kernel>(name: string, pages: number): KernelInstance<Kernel> {
  let module = compiled.get(name);
  if (module === undefined) {
    const path = createRequire(import.meta.url).resolve(`#root/dist/kernels/${name}.wasm`);
    module = new WebAssembly.Module(readFileSync(path));
    compiled.set(name, module);
  }
  const memory = new WebAssembly.Memory({ initial: pages });
  return {
    memory,
    kernel: new WebAssembly.Instance(module, { env: { memory } }).exports as Kernel,
  };
}
