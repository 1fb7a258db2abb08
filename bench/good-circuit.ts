import asc from 'assemblyscript/asc';
import { Kernel } from '../engine/sim/kernel.js';
import { networkOf } from '../engine/sim/network.js';
import { cpuSeconds, leastOf, printHeader, printRow, readShared } from './section.js';

const CIRCUITS = ['iscas89/s38417', 'itc99/b17', 'itc99/b18_opt'];
const PASSES = 500;
const RUNS = 7;

/** Each gate's row becomes the AND of two earlier rows, with no netlist to look up and nothing to invert. */
const BARE_LOOP = `
export function sweep(inputs: u32, nodes: u32): void {
  const back = 64 * inputs;
  for (let row = back + 64; row < 64 * nodes; row += 64) {
    const from = row - back - 64;
    v128.store(row, v128.and(v128.load(from), v128.load(from, 64)));
    v128.store(row, v128.and(v128.load(from, 16), v128.load(from, 80)), 16);
    v128.store(row, v128.and(v128.load(from, 32), v128.load(from, 96)), 32);
    v128.store(row, v128.and(v128.load(from, 48), v128.load(from, 112)), 48);
  }
}`;

type Sweep = (inputs: number, nodes: number) => void;

/** Simulating the good circuit, beside a bare SIMD loop over as many rows. */
export async function goodCircuit(): Promise<void> {
  const bareLoop = await compileBareLoop();
  printHeader('Circuit', 'Gate nodes', 'Kernel, a node', 'Bare loop, a row', 'Ratio');
  for (const name of CIRCUITS) {
    const network = networkOf(readShared(`benchmarks/${name}.bench`));
    const { code, rows } = new Kernel(network, {});
    const memory = new WebAssembly.Memory({ initial: Math.ceil(rows.byteLength / 2 ** 16) });
    const sweep = new WebAssembly.Instance(bareLoop, { env: { memory } }).exports.sweep as Sweep;
    const gates = network.size - network.inputs - 1;
    const kernel = nanosecondsOf(() => code.simulate()) / gates;
    const bare = nanosecondsOf(() => sweep(network.inputs, network.size)) / gates;
    printRow(name.split('/')[1], gates, `${kernel.toFixed(2)} ns`, `${bare.toFixed(2)} ns`, (kernel / bare).toFixed(1));
  }
}

async function compileBareLoop(): Promise<WebAssembly.Module> {
  const options = { optimizeLevel: 3, enable: ['simd'], runtime: 'stub', importMemory: true };
  const { binary, stderr } = await asc.compileString(BARE_LOOP, options);
  if (!binary) {
    throw new Error(stderr.toString());
  }
  return new WebAssembly.Module(new Uint8Array(binary));
}

function nanosecondsOf(pass: () => void): number {
  const passes = (): void => {
    for (let count = 0; count < PASSES; count++) {
      pass();
    }
  };
  return (1e9 * leastOf(RUNS, () => cpuSeconds(passes))) / PASSES;
}
