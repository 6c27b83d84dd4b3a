import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const compiled = new Map<string, WebAssembly.Module>();

/** The module that the build made from `kernels/<name>.module.ts`, compiled once per thread. */
export function kernelModule(name: string): WebAssembly.Module {
  let module = compiled.get(name);
  if (module === undefined) {
    const path = createRequire(import.meta.url).resolve(`#root/dist/kernels/${name}.wasm`);
    module = new WebAssembly.Module(readFileSync(path));
    compiled.set(name, module);
  }
  return module;
}
