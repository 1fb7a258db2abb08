import { range } from '../engine/math/bits.js';
import { Random } from '../engine/math/random.js';

export type GateKind = 'and' | 'nand' | 'or' | 'nor' | 'xor' | 'xnor' | 'not';

/** A flat netlist of primitive gates. */
export interface GeneratedDesign {
  inputs: string[];
  outputs: string[];
  flipFlops: { q: string; d: string }[];
  gates: { kind: GateKind; output: string; inputs: string[] }[];
}

const WIDTH = 16;
const GATES_PER_FLIP_FLOP = 10;
const PORT_WORDS = 8;

/** One operand in this many is a register anywhere in the design. The others come from the nearest `NEIGHBOURS`. */
const FAR_OPERANDS = 32;
const NEIGHBOURS = 12;

/** The most operators that a signal passes between two registers. */
const MOST_DEPTH = 6;

/** Sixteen nets, the least significant first, and how many operators lie behind them. */
interface Word {
  bits: string[];
  depth: number;
}

/**
 * A datapath with at least `gates` gates and a tenth as many flip-flops. Each register loads from adders, multiplexers
 * and bitwise logic, under the control of decoders and comparators. Registers share results with their neighbours.
 */
export function generateDesign(gates: number, seed = 1): GeneratedDesign {
  return new Datapath(Math.ceil(gates / GATES_PER_FLIP_FLOP / WIDTH), new Random(seed)).generate();
}

class Datapath {
  private readonly gates: GeneratedDesign['gates'] = [];
  private readonly inputs = range(PORT_WORDS).map((port) => wordNamed(`in${port}`));
  private readonly registers: Word[];
  private readonly results: Word[] = [];
  /** The register whose logic is being made. */
  private current = 0;

  constructor(
    registers: number,
    private readonly random: Random,
  ) {
    this.registers = range(registers).map((register) => wordNamed(`r${register}`));
  }

  generate(): GeneratedDesign {
    const flipFlops = this.registers.flatMap((register, index) => {
      this.current = index;
      const next = this.nextState(register);
      return register.bits.map((q, bit) => ({ q, d: next.bits[bit] }));
    });
    const outputs = range(PORT_WORDS).flatMap(() => this.pick(this.registers).bits.map((q) => this.gate('not', q)));
    return { inputs: this.inputs.flatMap(({ bits }) => bits), outputs, flipFlops, gates: this.gates };
  }

  /** Adds operators until the registers so far have their share of the gates. */
  private nextState(register: Word): Word {
    let value = this.inputs[this.current] ?? register;
    while (this.gates.length < (this.current + 1) * WIDTH * GATES_PER_FLIP_FLOP) {
      const operand = this.operand(value);
      value = { bits: this.operate(value.bits, operand.bits), depth: Math.max(value.depth, operand.depth) + 1 };
      this.results.push(value);
    }
    return value;
  }

  private operand(other: Word): Word {
    const shared = this.results.slice(-NEIGHBOURS).filter((word) => word !== other && word.depth < MOST_DEPTH / 2);
    if (shared.length > 0 && this.random.below(3) === 0) {
      return this.pick(shared);
    }
    return this.random.below(FAR_OPERANDS) === 0 ? this.pick(this.registers) : this.neighbour();
  }

  private neighbour(): Word {
    return this.registers[(this.current + 1 + this.random.below(NEIGHBOURS)) % this.registers.length];
  }

  private operate(a: string[], b: string[]): string[] {
    const choice = this.random.below(8);
    if (choice < 2) {
      return this.add(a, b);
    }
    if (choice < 5) {
      return this.select(this.condition(), a, b);
    }
    const kind = this.pick<GateKind>(['xor', 'xnor', 'nand', 'nor']);
    const rotation = this.random.below(WIDTH);
    return a.map((net, bit) => this.gate(kind, net, b[(bit + rotation) % WIDTH]));
  }

  private add(a: string[], b: string[]): string[] {
    let carry = this.pick(this.neighbour().bits);
    return a.map((net, bit) => {
      const half = this.gate('xor', net, b[bit]);
      const sum = this.gate('xor', half, carry);
      if (bit < WIDTH - 1) {
        carry = this.gate('nand', this.gate('nand', net, b[bit]), this.gate('nand', half, carry));
      }
      return sum;
    });
  }

  private select(condition: string, a: string[], b: string[]): string[] {
    const otherwise = this.gate('not', condition);
    return a.map((net, bit) => this.gate('or', this.gate('and', otherwise, net), this.gate('and', condition, b[bit])));
  }

  /** A decoder of a few bits or, now and then, a comparator, which random patterns seldom satisfy. */
  private condition(): string {
    const { bits } = this.neighbour();
    if (this.random.below(8) > 0) {
      const decoded = this.random.distinct(2 + this.random.below(3), WIDTH).map((bit) => bits[bit]);
      return this.gate(this.pick<GateKind>(['and', 'nand', 'nor']), ...decoded);
    }
    const other = this.neighbour().bits;
    const nibbles = range(2 + this.random.below(3)).map((nibble) => {
      const differences = range(4).map((bit) =>
        this.gate('xor', bits[4 * nibble + bit], other[WIDTH - 1 - 4 * nibble - bit]),
      );
      return this.gate('nor', ...differences);
    });
    return this.gate('and', ...nibbles);
  }

  private gate(kind: GateKind, ...inputs: string[]): string {
    const output = `n${this.gates.length}`;
    this.gates.push({ kind, output, inputs });
    return output;
  }

  private pick<Choice>(choices: Choice[]): Choice {
    return choices[this.random.below(choices.length)];
  }
}

function wordNamed(name: string): Word {
  return { bits: range(WIDTH).map((bit) => `${name}_${bit}`), depth: 0 };
}

export function benchText({ inputs, outputs, flipFlops, gates }: GeneratedDesign): string {
  return [
    ...inputs.map((net) => `INPUT(${net})`),
    ...outputs.map((net) => `OUTPUT(${net})`),
    ...flipFlops.map(({ q, d }) => `${q} = DFF(${d})`),
    ...gates.map(({ kind, output, inputs }) => `${output} = ${kind.toUpperCase()}(${inputs.join(', ')})`),
    '',
  ].join('\n');
}

/** As synthesis writes it: every wire declared, every instance named, and a module for the flip-flop. */
export function verilogText({ inputs, outputs, flipFlops, gates }: GeneratedDesign): string {
  return [
    'module flip_flop (input CK, input D, output reg Q);',
    '  always @(posedge CK) Q <= D;',
    'endmodule',
    `module datapath (clk, ${[...inputs, ...outputs].join(', ')});`,
    ...['clk', ...inputs].map((net) => `  input ${net};`),
    ...outputs.map((net) => `  output ${net};`),
    ...flipFlops.map(({ q }) => `  wire ${q};`),
    ...gates.map(({ output }) => `  wire ${output};`),
    ...flipFlops.map(({ q, d }) => `  flip_flop ${q}_reg (.CK(clk), .D(${d}), .Q(${q}));`),
    ...gates.map(({ kind, output, inputs }, index) => `  ${kind} U${index} (${output}, ${inputs.join(', ')});`),
    'endmodule',
    '',
  ].join('\n');
}
