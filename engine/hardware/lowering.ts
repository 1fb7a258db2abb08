import { bitOf, range } from '../math/bits.js';
import type { Expression, Rom, Signal } from './expression.js';
import type { Literal } from './gates.js';
import { FALSE, GateNetwork, TRUE } from './gates.js';
import type { Block, Register } from './hardware.js';

export interface RomRead {
  address: Literal[];
  data: Literal[];
  words: bigint[];
}

/** Turns the expressions of a block into gates. Its registers and its inputs become leaves. */
export class Lowering {
  readonly network = new GateNetwork();
  /** The bits of a ROM's word are leaves too, which come after the gates of its address. */
  readonly reads: RomRead[] = [];
  private readonly wires: Map<string, Expression>;
  private readonly lowered = new Map<string, Literal[]>();

  /** `known` gives the inputs that are constant. */
  constructor(
    block: Block,
    private readonly known: Record<string, bigint> = {},
  ) {
    this.wires = new Map(block.wires.map(({ signal, value }) => [signal.name, value]));
  }

  /** A literal for each bit, the lowest first. */
  bits(expression: Expression): Literal[] {
    const { network } = this;
    switch (expression.kind) {
      case 'signal':
        return this.signalBits(expression);
      case 'constant':
        return constantBits(expression.value, expression.width);
      case 'slice':
        return this.bits(expression.of).slice(expression.low, expression.low + expression.width);
      case 'concat':
        return expression.parts.flatMap((part) => this.bits(part));
      case 'repeat':
        return new Array<Literal>(expression.width).fill(this.bits(expression.bit)[0]);
      case 'not':
        return this.bits(expression.of).map((literal) => literal ^ 1);
      case 'increment':
        return this.increment(this.bits(expression.of));
      case 'and':
      case 'or':
      case 'xor':
        return this.bitwise(expression.terms, (a, b) => network[expression.kind](a, b));
      case 'mux':
        return this.choose(expression.select, this.bits(expression.ifOne), this.bits(expression.ifZero));
      case 'equals':
        return [this.equal(expression.left, expression.right)];
      case 'less':
        return [this.less(this.bits(expression.left), this.bits(expression.right))];
      case 'pick':
        return this.bits(expression.index).reduce(
          (options, select) => this.halve(options, select),
          this.bits(expression.from),
        );
      case 'rom':
        return this.read(expression);
    }
  }

  /** What the register stores on the next edge. */
  nextState({ signal, updates }: Register): Literal[] {
    return updates.reduceRight(
      (otherwise, { when, value }) => (when ? this.choose(when, this.bits(value), otherwise) : this.bits(value)),
      this.bits(signal),
    );
  }

  private signalBits({ name, width }: Signal): Literal[] {
    if (Object.hasOwn(this.known, name)) {
      return constantBits(this.known[name], width);
    }
    let literals = this.lowered.get(name);
    if (!literals) {
      const wire = this.wires.get(name);
      literals = wire ? this.bits(wire) : range(width).map(() => this.network.leaf());
      this.lowered.set(name, literals);
    }
    return literals;
  }

  private read(rom: Rom): Literal[] {
    const address = this.bits(rom.address);
    const data = range(rom.width).map(() => this.network.leaf());
    this.reads.push({ address, data, words: rom.words });
    return data;
  }

  private bitwise(terms: Expression[], gate: (a: Literal, b: Literal) => Literal): Literal[] {
    const operands = terms.map((term) => this.bits(term));
    return operands.reduce((sum, term) => sum.map((literal, index) => gate(literal, term[index])));
  }

  private choose(condition: Expression, ifOne: Literal[], ifZero: Literal[]): Literal[] {
    const [select] = this.bits(condition);
    return ifOne.map((literal, index) => this.network.mux(select, literal, ifZero[index]));
  }

  private increment(bits: Literal[]): Literal[] {
    let carry = TRUE;
    return bits.map((literal, index) => {
      carry = index === 0 ? carry : this.network.and(carry, bits[index - 1]);
      return this.network.xor(literal, carry);
    });
  }

  private equal(left: Expression, right: Expression): Literal {
    const differences = this.bitwise([left, right], (a, b) => this.network.xor(a, b));
    return differences.reduce((all, difference) => this.network.and(all, difference ^ 1), TRUE);
  }

  /** The highest bit in which the two differ decides. */
  private less(left: Literal[], right: Literal[]): Literal {
    const { network } = this;
    return left.reduce((below, bit, index) => network.mux(network.xor(bit, right[index]), right[index], below), FALSE);
  }

  private halve(options: Literal[], select: Literal): Literal[] {
    return range(options.length / 2).map((pair) => this.network.mux(select, options[2 * pair + 1], options[2 * pair]));
  }
}

function constantBits(value: bigint, width: number): Literal[] {
  return range(width).map((index) => (bitOf(value, index) ? TRUE : FALSE));
}
