import { allOnes } from '../math/bits.js';
import type { Expression } from './expression.js';
import type { Block, Register } from './hardware.js';
import { PACER } from './pacer.js';
import { PINS } from './pins.js';

/** Runs hardware one clock at a time, on whole words: slow, and plainly right. */
export class PlainMachine {
  private readonly wires = new Map<string, Expression>();
  private readonly registers: Register[];
  /** They belong to an access port, which rests. */
  private readonly foreign: Set<Register>;
  private readonly gated: Set<Register>;
  /** The registers behind the pacer, where there is one. */
  private readonly paced: Set<Register>;
  private state = new Map<string, bigint>();
  private readonly settled = new Map<string, bigint>();

  /** `pin` gives the value of a signal that no block defines. Registers start at their reset value, or all ones. */
  constructor(
    blocks: Block[],
    private readonly pin: (name: string) => bigint,
  ) {
    blocks.flatMap(({ wires }) => wires).forEach(({ signal, value }) => this.wires.set(signal.name, value));
    this.registers = blocks.flatMap(({ registers }) => registers);
    this.foreign = new Set(blocks.flatMap(({ registers, clock }) => (clock ? registers : [])));
    this.gated = new Set(blocks.flatMap(({ registers, gated }) => (gated ? registers : [])));
    const pacer = blocks.find(({ name }) => name === PACER);
    this.paced = new Set(pacer && this.registers.filter((register) => !pacer.registers.includes(register)));
    this.registers.forEach(({ signal, reset }) => this.state.set(signal.name, reset ?? allOnes(signal.width)));
  }

  read(name: string): bigint {
    let value = this.state.get(name) ?? this.settled.get(name);
    if (value === undefined) {
      const wire = this.wires.get(name);
      value = wire ? this.evaluate(wire) : this.pin(name);
      this.settled.set(name, value);
    }
    return value;
  }

  clock(): void {
    this.state = new Map(this.registers.map((register) => [register.signal.name, this.nextValue(register)]));
    this.settled.clear();
  }

  /** Whether the coming edge is kept from the CUT and from the gated blocks. */
  isStalled(): boolean {
    return this.isIdle() || (this.gated.size > 0 && this.read(PINS.stall) === 1n);
  }

  private isIdle(): boolean {
    return this.paced.size > 0 && this.read(PINS.idle) === 1n;
  }

  private nextValue(register: Register): bigint {
    const { signal } = register;
    const waits = this.gated.has(register) ? this.isStalled() : this.paced.has(register) && this.isIdle();
    const updates = waits || this.foreign.has(register) ? [] : register.updates;
    const update = updates.find(({ when }) => !when || this.evaluate(when) === 1n);
    return this.evaluate(update?.value ?? signal);
  }

  /** Bound once, since a closure for each expression is slow. */
  private readonly evaluate = (expression: Expression): bigint =>
    BigInt.asUintN(expression.width, this.evaluateUnbounded(expression));

  private evaluateUnbounded(expression: Expression): bigint {
    const value = this.evaluate;
    switch (expression.kind) {
      case 'signal':
        return this.read(expression.name);
      case 'constant':
        return expression.value;
      case 'slice':
        return value(expression.of) >> BigInt(expression.low);
      case 'concat':
        return expression.parts.reduceRight((high, part) => (high << BigInt(part.width)) | value(part), 0n);
      case 'repeat':
        return -value(expression.bit);
      case 'not':
        return ~value(expression.of);
      case 'increment':
        return value(expression.of) + 1n;
      case 'and':
        return expression.terms.map(value).reduce((a, b) => a & b);
      case 'or':
        return expression.terms.map(value).reduce((a, b) => a | b);
      case 'xor':
        return expression.terms.map(value).reduce((a, b) => a ^ b);
      case 'mux':
        return value(value(expression.select) ? expression.ifOne : expression.ifZero);
      case 'equals':
        return BigInt(value(expression.left) === value(expression.right));
      case 'less':
        return BigInt(value(expression.left) < value(expression.right));
      case 'pick':
        return value(expression.from) >> value(expression.index);
      case 'rom':
        return expression.words[Number(value(expression.address))] ?? 0n;
    }
  }
}
