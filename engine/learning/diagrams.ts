import { range } from '../math/bits.js';
import { UNKNOWN } from '../sim/sequential/sequence.js';
import type { Mealy } from './mealy.js';
import { UNSEEN } from './mealy.js';

/** How a machine is put into bits. Variables count the input bits first, from the lowest, and then the state bits. */
export interface Encoding {
  stateBits: number;
  /** Each state's. */
  codes: number[];
  /** The variables, from the leaves of the diagrams up. */
  order: number[];
}

/** Shared, reduced and ordered decision diagrams. References 0 and 1 are the constants, and `2 + i` is node `i`. */
export interface Diagrams {
  nodes: { variable: number; ifZero: number; ifOne: number }[];
  /** For each bit, the lowest first. */
  next: number[];
  outputs: number[];
}

/** A machine whose outputs may also be rows of any width, in which an unknown is a don't-care. */
export interface Tables extends Omit<Mealy, 'output'> {
  output: (number | Uint8Array)[];
}

export const FIRST_NODE = 2;
const DONT_CARE = -1;

/** The next-state and output logic. Where one branch is all unused codes or unseen transitions, the other is taken. */
export function buildDiagrams(machine: Tables, encoding: Encoding): Diagrams {
  const { stateBits, codes, order } = encoding;
  const rows = rowsOf(machine, encoding);
  const nodes: Diagrams['nodes'] = [];
  const levels = order.map(() => new Map<number, number>());
  const table = new Int32Array(2 ** order.length);

  function join(level: number, ifZero: number, ifOne: number): number {
    if (ifZero === ifOne || ifZero === DONT_CARE || ifOne === DONT_CARE) {
      return Math.max(ifZero, ifOne);
    }
    const key = pairKey(ifZero, ifOne);
    let node = levels[level].get(key);
    if (node === undefined) {
      node = FIRST_NODE + nodes.push({ variable: order[level], ifZero, ifOne }) - 1;
      levels[level].set(key, node);
    }
    return node;
  }

  function diagramOf(words: Tables['output'], bit: number): number {
    table.fill(DONT_CARE);
    machine.next.forEach((next, entry) => {
      if (next !== UNSEEN) {
        table[rows[entry]] = bitIn(words[entry], bit);
      }
    });
    for (let level = 0, size = table.length / 2; size >= 1; level++, size /= 2) {
      for (let row = 0; row < size; row++) {
        table[row] = join(level, table[2 * row], table[2 * row + 1]);
      }
    }
    return Math.max(0, table[0]);
  }

  const nextCodes = machine.next.map((state) => codes[state] ?? 0);
  const next = range(stateBits).map((bit) => diagramOf(nextCodes, bit));
  return { nodes, next, outputs: range(machine.outputs).map((bit) => diagramOf(machine.output, bit)) };
}

/** One number for two references below 2^26. For the usual ones, below 2^15, it is a small integer and quick to look up. */
function pairKey(first: number, second: number): number {
  return first * 2 ** 15 + (second % 2 ** 15) + Math.floor(second / 2 ** 15) * 2 ** 41;
}

export function bitIn(word: number | Uint8Array, bit: number): number {
  if (typeof word === 'number') {
    return (word >>> bit) & 1;
  }
  return word[bit] === UNKNOWN ? DONT_CARE : word[bit];
}

/** The row of each transition in a truth table whose lowest address bit is the first variable of the order. */
function rowsOf({ inputs, next }: Tables, { codes, order }: Encoding): Int32Array {
  const rowOf = (bits: number): number =>
    order.reduce((row, variable, level) => row | (((bits >> variable) & 1) << level), 0);
  const byInput = range(2 ** inputs).map(rowOf);
  const byState = codes.map((code) => rowOf(code << inputs));
  return new Int32Array(next.length).map((_, entry) => byState[entry >> inputs] | byInput[entry & (2 ** inputs - 1)]);
}
