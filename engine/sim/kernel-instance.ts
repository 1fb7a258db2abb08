import { KERNEL_BYTES } from './generated/kernel-binary.js';

/** The WebAssembly kernel on a memory of its own. */
export interface KernelInstance<Code, Region extends string> {
  code: Code;
  /** The stretches of that memory. They start as zeros, each on a cache line. */
  regions: Record<Region, Int32Array>;
}

/** Where the first region starts, and so where assembly/network.ts looks for its nodes. */
const FIRST_ADDRESS = 2048;
const CACHE_LINE = 64;
const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;

/** `sizes` gives each region's length in 32-bit words. All come at once, as growing a memory detaches its views. */
export function instantiateKernel<Code, Region extends string>(
  sizes: Record<Region, number>,
): KernelInstance<Code, Region> {
  const bytes = Object.values<number>(sizes).reduce((sum, words) => sum + bytesFor(words), FIRST_ADDRESS);
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  const regions = {} as Record<Region, Int32Array>;
  let free = FIRST_ADDRESS;
  for (const region in sizes) {
    regions[region] = new Int32Array(memory.buffer, free, sizes[region]);
    free += bytesFor(sizes[region]);
  }
  compiled ??= new WebAssembly.Module(new Uint8Array(KERNEL_BYTES));
  return { code: new WebAssembly.Instance(compiled, { env: { memory } }).exports as Code, regions };
}

function bytesFor(words: number): number {
  return CACHE_LINE * Math.ceil((Int32Array.BYTES_PER_ELEMENT * words) / CACHE_LINE);
}
