/** The fill of a cube as an integer program. */
import type { Highs } from 'highs';
import type { Cube } from '../../../atpg/cube.js';
import { X } from '../../../atpg/cube.js';
import { range } from '../../../math/bits.js';
import { sumOf } from '../../../math/lists.js';
import type { Network } from '../../../sim/network.js';

/** A node of the circuit in both frames, and the weight of its nets on the top tier and on all tiers. */
export interface Term {
  first: number;
  second: number;
  top: number;
  all: number;
}

let highs: Promise<Highs> | undefined;

/** Undefined if the solver finds no fill within `nodes`. Effort is counted and never timed, so results repeat. */
export async function solveFill(
  network: Network,
  terms: Term[],
  cube: Cube,
  nodes: number,
): Promise<{ pattern: Cube; isOptimal: boolean } | undefined> {
  const program = new Program(network, cube);
  const open = terms.filter(({ first, second }) => program.mayDiffer(first, second));
  if (open.length === 0) {
    return { pattern: cube.map((bit) => (bit === X ? 0 : bit)), isOptimal: true };
  }
  const solver = await (highs ??= import('highs').then((loader) => loader.default()));
  const options = { mip_max_nodes: nodes, mip_rel_gap: 0, output_flag: false };
  const { Status, Columns, ObjectiveValue } = solver.solve(program.text(open), options);
  const columns: Record<string, { Primal?: number } | undefined> = Columns as Record<string, { Primal?: number }>;
  const pattern = cube.map((bit, input) => (bit === X ? Number((columns[`n${input + 1}`]?.Primal ?? 0) > 0.5) : bit));
  return Number.isFinite(ObjectiveValue) ? { pattern, isOptimal: Status === 'Optimal' } : undefined;
}

/** The value of each node, 0, 1 or `X`. */
export function evaluate({ size, inputs, left, right, isXor }: Network, cube: Cube): Uint8Array {
  const values = new Uint8Array(size);
  values.set(cube, 1);
  for (let node = inputs + 1; node < size; node++) {
    const a = valueOf(values, left[node]);
    const b = valueOf(values, right[node]);
    if (isXor[node]) {
      values[node] = a === X || b === X ? X : a ^ b;
    } else {
      values[node] = a === 0 || b === 0 ? 0 : Math.max(a, b);
    }
  }
  return values;
}

export function valueOf(values: Uint8Array, literal: number): number {
  const value = values[literal >> 1];
  return value === X ? X : value ^ (literal & 1);
}

/** Each row is coefficients for the output and the two inputs, and the bound that their sum may not exceed. */
const AND_ROWS = [
  [1, -1, 0, 0],
  [1, 0, -1, 0],
  [-1, 1, 1, 1],
];
const XOR_ROWS = [
  [1, -1, -1, 0],
  [-1, 1, -1, 0],
  [-1, -1, 1, 0],
  [1, 1, 1, 2],
];

/** Once the inputs are whole numbers these rows leave the other variables no choice, so only inputs are branched on. */
class Program {
  private readonly rows: string[] = [];
  /** What each node comes to: a constant, or a literal of a variable. One that only repeats another gets none. */
  private readonly literals: number[];
  private readonly inputs: number[];
  private readonly gates: number[] = [];
  private nextVariable: number;

  constructor(network: Network, cube: Cube) {
    const values = evaluate(network, cube);
    this.nextVariable = network.size;
    this.literals = Array.from(values, (value, node) => (value === X ? 2 * node : value));
    this.inputs = range(cube.length + 1).filter((node) => values[node] === X);
    for (let node = network.inputs + 1; node < network.size; node++) {
      if (values[node] === X) {
        this.literals[node] = this.gate(network.isXor[node] === 1, network.left[node], network.right[node]);
      }
    }
  }

  mayDiffer(first: number, second: number): boolean {
    return this.resolve(first) >> 1 !== this.resolve(second) >> 1;
  }

  /** In the LP format. A unit of top-tier weight costs more than all other switching together. */
  text(terms: Term[]): string {
    const outweighing = sumOf(terms.map(({ all }) => all)) + 1;
    const toggles = terms.map(({ first, second }) => this.gate(true, first, second));
    const costs = terms.map(({ top, all }) => top * outweighing + all);
    return [
      'Minimize',
      linear(toggles, costs).text || `0 n${this.inputs[0]}`,
      'Subject To',
      ...this.rows,
      'Bounds',
      ...this.gates.map((variable) => `0 <= n${variable} <= 1`),
      'Binary',
      ...this.inputs.map((variable) => `n${variable}`),
      'End',
    ].join('\n');
  }

  private resolve(literal: number): number {
    return this.literals[literal >> 1] ^ (literal & 1);
  }

  private gate(isXor: boolean, left: number, right: number): number {
    const [low, high] = [this.resolve(left), this.resolve(right)].sort((a, b) => a - b);
    if (isXor && (low <= 1 || low >> 1 === high >> 1)) {
      return low ^ high;
    }
    if (low <= 1 || low >> 1 === high >> 1) {
      return low === 1 || low === high ? high : 0;
    }
    const output = 2 * this.nextVariable;
    this.gates.push(this.nextVariable++);
    for (const row of isXor ? XOR_ROWS : AND_ROWS) {
      const { text, constant } = linear([output, low, high], row);
      this.rows.push(`${text} <= ${row[3] - constant}`);
    }
    return output;
  }
}

/** A sum of literals, in which an inverted one is 1 less its variable. */
function linear(literals: number[], coefficients: number[]): { text: string; constant: number } {
  const sums = new Map<number, number>();
  let constant = 0;
  literals.forEach((literal, index) => {
    constant += literal & 1 ? coefficients[index] : 0;
    sums.set(literal >> 1, (sums.get(literal >> 1) ?? 0) + (literal & 1 ? -1 : 1) * coefficients[index]);
  });
  const parts = [...sums].filter(([variable, sum]) => variable > 0 && sum !== 0);
  return {
    text: parts.map(([variable, sum]) => `${sum < 0 ? '-' : '+'} ${Math.abs(sum)} n${variable}`).join(' '),
    constant,
  };
}
