import type { Circuit } from '../../circuit/circuit.js';
import { instantiateKernel } from '../kernel-instance.js';
import { networkOf, TRUE } from '../network.js';

type Address = number;

/** What assembly/rails.ts and the sequential fault simulators beside it export. */
interface RailCode {
  attachRails(nodes: number, rails: Address): void;
  settleRails(injections: Address): void;
  spreadValues(bytes: Address, first: number, count: number): void;
  collectValues(bytes: Address, first: number, count: number): void;
  attachSequential(queue: Address, undo: Address, rules: Address, sinks: number, stores: number, state: number): void;
  clockGroups(groups: Address, count: number, pattern: number): void;
  attachTimeLanes(clocks: Address, injection: Address, goodSinks: Address, touched: Address): void;
  keepLane(target: Address, last: number, lane: number): void;
  followFaults(faults: Address, count: number, firstPattern: number, mostChanges: number): void;
}

export const LANES = 128;
/** The words of one rail. A node's rail of ones comes first, and its rail of zeros after it. */
export const RAIL = LANES / 32;
export const NODE_RAILS = 2 * RAIL;

/** An `Injection` of assembly/rails.ts: rails for the left operand, the right one and the value, then the node. */
export const INJECTION_WORDS = 28;
export const INJECTED_NODE = 3 * NODE_RAILS;
export const END_OF_INJECTIONS = -1;

/** Where a circuit's ports and flip-flops stand among the nodes: its network's, then a sink for each pattern output. */
export interface RailLayout {
  firstInput: number;
  firstFlipFlop: number;
  firstOutput: number;
  /** What each flip-flop stores on the next edge. */
  firstStore: number;
  nodes: number;
}

export function railLayoutOf(circuit: Circuit): RailLayout {
  const { size, outputs } = networkOf(circuit);
  return {
    firstInput: 1,
    firstFlipFlop: 1 + circuit.inputs.length,
    firstOutput: size,
    firstStore: size + circuit.outputs.length,
    nodes: size + outputs.length,
  };
}

/** An instance of the kernel that simulates 128 copies of a sequential circuit in three values. */
export class RailKernel<Region extends string = never> {
  readonly code: RailCode;
  readonly layout: RailLayout;
  /** `NODE_RAILS` words for each node. */
  readonly rails: Int32Array;
  readonly regions: Record<Region, Int32Array>;
  private readonly noInjections: Int32Array;
  private readonly bytes: Uint8Array;

  /** `sizes` asks for more memory, in words. */
  constructor(circuit: Circuit, sizes = {} as Record<Region, number>) {
    this.layout = railLayoutOf(circuit);
    const { nodes } = this.layout;
    const own = {
      records: NODE_WORDS * (nodes + 1),
      goodRails: NODE_RAILS * nodes,
      readers: READERS_PER_NODE * nodes,
      bytes: nodes,
      noInjections: INJECTION_WORDS,
    };
    const { code, regions } = instantiateKernel<RailCode, Region | keyof typeof own>({ ...own, ...sizes });
    this.code = code;
    this.regions = regions;
    this.rails = regions.goodRails;
    this.bytes = new Uint8Array(regions.bytes.buffer, regions.bytes.byteOffset, nodes);
    this.noInjections = regions.noInjections.fill(END_OF_INJECTIONS);
    this.pack(circuit, regions.records, regions.readers);
    this.rails.fill(-1, RAIL, NODE_RAILS);
    this.code.attachRails(nodes, this.rails.byteOffset);
  }

  /** Gives every lane of the nodes from `first` on these values. */
  spread(first: number, values: Uint8Array): void {
    this.bytes.set(values);
    this.code.spreadValues(this.bytes.byteOffset, first, values.length);
  }

  /** Fills `values` from lane 0 of the nodes from `first` on. */
  collect(first: number, values: Uint8Array): Uint8Array {
    this.code.collectValues(this.bytes.byteOffset, first, values.length);
    values.set(this.bytes.subarray(0, values.length));
    return values;
  }

  /** Computes all nodes from the inputs and flip-flops. `injections` is one of the regions. */
  settle(injections = this.noInjections): void {
    this.code.settleRails(injections.byteOffset);
  }

  /** The clock edge. */
  clock(): void {
    this.rails.copyWithin(this.layout.firstFlipFlop * NODE_RAILS, this.layout.firstStore * NODE_RAILS);
  }

  private pack(circuit: Circuit, records: Int32Array, readers: Int32Array): void {
    const { size, inputs, left, right, isXor, outputs } = networkOf(circuit);
    const readersOf = Array.from({ length: this.layout.nodes + 1 }, (): number[] => []);
    for (let node = 1; node < this.layout.nodes; node++) {
      const isGate = node > inputs && node < size;
      const operands = isGate ? [left[node], right[node]] : [node < size ? 2 * node : outputs[node - size], TRUE];
      operands.forEach((literal, side) => {
        records[NODE_WORDS * node + side] = this.rails.byteOffset + 4 * RAIL * literal;
        if (literal > TRUE && node > inputs) {
          readersOf[literal >> 1].push(node);
        }
      });
      records[NODE_WORDS * node + 2] = isGate ? isXor[node] : 0;
    }
    let filled = 0;
    readersOf.forEach((list, node) => {
      records[NODE_WORDS * node + 3] = readers.byteOffset + 4 * filled;
      readers.set(list, filled);
      filled += list.length;
    });
  }
}

const NODE_WORDS = 4;
const READERS_PER_NODE = 2;
