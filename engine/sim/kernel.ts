import { instantiateKernel } from './kernel-instance.js';
import type { Network } from './network.js';
import { isStem, sideOfReader } from './network.js';
import type { Planes } from './stimulus.js';
import { WORDS } from './stimulus.js';

/** A byte offset into the kernel's memory: the `byteOffset` of one of its regions. */
type Address = number;

/** What assembly/index.ts exports. Each function is described where it is written. */
export interface KernelCode {
  attachNetwork(nodes: number, inputs: number, rows: Address): void;
  attachQueue(nodeSet: Address, wordSet: Address): void;
  attachPropagation(fanouts: Address, nodeStack: Address, rowStack: Address): void;
  attachStems(stemRows: Address, nodeSet: Address): void;
  attachScreen(entryList: Address, nodeList: Address, rows: Address): void;
  attachFaults(faults: Address, pairs: Address): void;
  fillRandom(target: Address, words: number, first: number, stride: number): void;
  choose(rows: Address, choices: Address, count: number): void;
  simulate(): void;
  gather(source: Address, literals: Address, count: number, target: Address): void;
  detect(live: Address, count: number, valid: Address, found: Address, patience: number): number;
  detectingLanes(fault: number, valid: Address, target: Address): void;
  hasScreened(): number;
  attachToggles(sources: Address, valid: Address, toggleRows: Address): void;
  clock(base: Address, counts: Address, from: number, to: number): void;
  countOnes(valid: Address, counts: Address): void;
  addRows(rows: Address, count: number, plane: Address): void;
  takeSums(planes: Address, bits: number, sums: Address): void;
}

/** One instance of the WebAssembly kernel, with a network loaded into a memory of its own. */
export class Kernel<Region extends string> {
  readonly code: KernelCode;
  /** The good circuit's values, a row for each node. */
  readonly rows: Planes;
  /** The part of `rows` that holds the network's inputs. */
  readonly inputs: Planes;
  /** The stretches of memory that the caller asked for. They start as zeros. */
  readonly regions: Record<Region, Int32Array>;

  /** `sizes` gives each region's length in 32-bit words. */
  constructor(
    readonly network: Network,
    sizes: Record<Region, number>,
  ) {
    const own = { nodes: network.size * NODE_WORDS, goodRows: network.size * WORDS };
    const { code, regions } = instantiateKernel<KernelCode, Region | keyof typeof own>({ ...own, ...sizes });
    this.code = code;
    this.regions = regions;
    this.rows = regions.goodRows;
    this.inputs = this.rows.subarray(WORDS, (1 + network.inputs) * WORDS);
    packNodes(network, regions.nodes);
    this.code.attachNetwork(network.size, network.inputs, this.rows.byteOffset);
  }

  /** Fills `target` from the rows of `source`, which the `literals` pick and invert. All three are regions. */
  gather(source: Planes, literals: Int32Array, target: Planes): void {
    this.code.gather(source.byteOffset, literals.byteOffset, literals.length, target.byteOffset);
  }
}

// These mirror assembly/network.ts.
const NODE_WORDS = 8;
const XOR = 1;
const OBSERVED = 2;
const STEM = 4;

function packNodes(network: Network, records: Int32Array): void {
  const { left, right, isXor, observed, fanoutStart, fanouts } = network;
  let stems = 0;
  for (let node = 0; node < network.size; node++) {
    const at = node * NODE_WORDS;
    const endsRegion = isStem(network, node);
    // A fault on an observed branch is given node 0, which therefore counts as observed.
    const isObserved = observed[node] || node === 0;
    records[at] = left[node];
    records[at + 1] = right[node];
    records[at + 2] = (isXor[node] ? XOR : 0) | (isObserved ? OBSERVED : 0) | (endsRegion ? STEM : 0);
    records[at + 4] = fanoutStart[node];
    records[at + 5] = fanoutStart[node + 1];
    records[at + 6] = fanoutStart[node + 1] > fanoutStart[node] ? fanouts[fanoutStart[node + 1] - 1] : 0;
    records[at + 7] = endsRegion ? stems++ : sideOfReader(network, node);
  }
}
