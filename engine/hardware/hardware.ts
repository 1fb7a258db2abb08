import type { Expression, Rom, Signal } from './expression.js';
import { operandsOf, signal } from './expression.js';

/**
 * The test hardware, described once. The Verilog, the area, the block diagram and both simulations are made from it.
 * It is plain data. Registers are clocked on the rising edge of the test clock, unless their block names another.
 */
export interface Hardware {
  blocks: Block[];
}

/** A Verilog module. Its ports follow from the signals that cross its border. */
export interface Block {
  name: string;
  /** A few words on what it holds. */
  description: string;
  wires: Wire[];
  registers: Register[];
  /** The block runs on the gated clock, which skips the edges on which `PINS.stall` is high. So then does the CUT. */
  gated?: boolean;
  /** The block runs straight on this pin, behind no gate. */
  clock?: { pin: string; falling?: boolean };
  /** What a tester must give this block on `PINS.stream`. */
  tester?: Words;
}

export interface Words {
  width: number;
  words: bigint[];
}

export interface Wire {
  signal: Signal;
  value: Expression;
  comment?: string;
}

export interface Register {
  signal: Signal;
  /** On a clock edge the first update whose condition holds takes effect. If none does, the value stays. */
  updates: Update[];
  /** The value after the asynchronous reset. A register without one is unknown until a test sets it. */
  reset?: bigint;
  comment?: string;
}

export interface Update {
  when?: Expression;
  value: Expression;
}

export class HardwareBuilder {
  readonly hardware: Hardware = { blocks: [] };
  private readonly names = new Set<string>();

  block(name: string, description: string): BlockBuilder {
    const block: Block = { name, description, wires: [], registers: [] };
    this.hardware.blocks.push(block);
    return new BlockBuilder(block, this.names);
  }

  /** Goes on building a block that exists. */
  reopen(name: string): BlockBuilder {
    const [block] = this.hardware.blocks.filter((each) => each.name === name);
    return new BlockBuilder(block, this.names);
  }
}

export class BlockBuilder {
  constructor(
    readonly block: Block,
    private readonly names: Set<string>,
  ) {}

  wire(name: string, value: Expression, comment?: string): Signal {
    const wire = { signal: this.declare(name, value.width), value, comment };
    this.block.wires.push(wire);
    return wire.signal;
  }

  /** A read-only memory, read without a clock. Its bits count as `storage`. */
  rom(name: string, address: Signal, { width, words }: Words, comment?: string): Signal {
    if (words.length > 2 ** address.width) {
      throw new Error(`${address.name} cannot address the ${words.length} words of ${name}.`);
    }
    return this.wire(name, { kind: 'rom', width, address, words }, comment);
  }

  /** What it stores is said afterwards, by `update`, so that it can depend on itself. */
  register(name: string, width: number, options: Pick<Register, 'reset' | 'comment'> = {}): Signal {
    const register = { signal: this.declare(name, width), updates: [], ...options };
    this.block.registers.push(register);
    return register.signal;
  }

  update(target: Signal, ...updates: Update[]): void {
    const register = this.block.registers.find((each) => each.signal === target);
    if (!register || updates.some(({ value }) => value.width !== target.width)) {
      throw new Error(`${target.name} is not a register of ${this.block.name} that these updates fit.`);
    }
    register.updates.push(...updates);
  }

  /** A name that is taken gets a number, so that a method can be used twice. */
  private declare(wanted: string, width: number): Signal {
    let name = wanted;
    for (let copy = 2; this.names.has(name); copy++) {
      name = `${wanted}_${copy}`;
    }
    this.names.add(name);
    return signal(name, width);
  }
}

export function romsOf(block: Block): Rom[] {
  return block.wires.flatMap(({ value }) => (value.kind === 'rom' ? [value] : []));
}

export function testerDataOf({ blocks }: Hardware): Words | undefined {
  return blocks.find((block) => block.tester)?.tester;
}

export function hasClockGate({ blocks }: Hardware): boolean {
  return blocks.some((block) => block.gated);
}

/** The bits of test data, in ROMs and on the tester. */
export function storageOf({ blocks }: Hardware): number {
  const stores = blocks.flatMap((block): Words[] => [...romsOf(block), ...(block.tester ? [block.tester] : [])]);
  return stores.reduce((bits, { width, words }) => bits + width * words.length, 0);
}

export function signalsDefinedBy(block: Block): Signal[] {
  return [...block.registers, ...block.wires].map((each) => each.signal);
}

/** The signals that a block reads from outside, in the order of first use. */
export function inputsOf(block: Block): Signal[] {
  const own = new Set(signalsDefinedBy(block).map(({ name }) => name));
  const inputs = new Map<string, Signal>();
  function visit(expression: Expression): void {
    if (expression.kind === 'signal' && !own.has(expression.name)) {
      inputs.set(expression.name, expression);
    }
    operandsOf(expression).forEach(visit);
  }
  block.wires.forEach(({ value }) => visit(value));
  for (const { when, value } of block.registers.flatMap(({ updates }) => updates)) {
    if (when) {
      visit(when);
    }
    visit(value);
  }
  return [...inputs.values()];
}
