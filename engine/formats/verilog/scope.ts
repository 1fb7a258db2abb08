import { portBitName, type CircuitBuilder } from '../../circuit/builder.js';
import type { Port } from '../../circuit/circuit.js';
import { refuse } from '../../circuit/problem.js';
import { checkWidth, constantOf } from './constants.js';
import { literalOf, valueOf } from './literals.js';
import type { Module } from './module.js';
import { needsSynthesis, type Expression, type Literal, type Range } from './syntax.js';
import type { Warnings } from './warnings.js';

/** A declared net or bus in one instance of a module. */
export interface Wire {
  name: string;
  range?: Port['range'];
  width: number;
  signed: boolean;
  /** The least significant first. A bit gets its net when it is first used, or from the port that it is bound to. */
  nets: (number | undefined)[];
}

/** The names inside one instance of a module. Errors stand where the builder does. */
export class Scope {
  readonly parameters = new Map<string, Literal>();
  /** By their index among the module's nets. A wire of one bit is just its net until more is asked of it. */
  private readonly wires: (Wire | number | undefined)[];

  /** `path` leads each name: `core/alu/`, or nothing in the top module. */
  constructor(
    readonly builder: CircuitBuilder,
    readonly warnings: Warnings,
    readonly module: Module,
    readonly path: string,
    overrides: ReadonlyMap<string, Literal> = new Map(),
  ) {
    this.wires = new Array<undefined>(module.nets.size);
    for (const { name, value, range, at } of module.parameters) {
      const literal =
        overrides.get(name) ?? constantOf(value, this.parameters, at) ?? needsSynthesis(at, `Parameter ${name}`);
      const width = range && widthOf(this.bounds(range));
      const sized = width && literalOf(valueOf(literal, literal.signed), checkWidth(width, at), false);
      this.parameters.set(name, sized || literal);
    }
  }

  /** An undeclared name is a net of one bit, as Verilog has it. */
  wire(name: string): Wire {
    const { nets } = this.module;
    const index = nets.indexOf(name);
    const known = this.wires[index];
    if (typeof known === 'object') {
      return known;
    }
    const shape = nets.shapeAt(index);
    const range = shape?.range && this.bounds(shape.range);
    const width = range ? checkWidth(widthOf(range), nets.placeAt(index)) : 1;
    const signed = shape?.signed ?? false;
    const wire = { name: this.spell(name), range, width, signed, nets: known === undefined ? [] : [known] };
    this.wires[index] = wire;
    return wire;
  }

  /** The net of an expression that just names a wire of one bit, as nearly all connections of a netlist do. */
  scalarNet(expression: Expression): number | undefined {
    if (expression.kind !== 'name' || (this.parameters.size > 0 && this.parameters.has(expression.name))) {
      return undefined;
    }
    const { name, index = this.module.nets.indexOf(name) } = expression;
    const known = this.wires[index];
    if (typeof known === 'number') {
      return known;
    }
    if (this.module.nets.shapeAt(index)?.range) {
      return undefined;
    }
    return known ? this.net(known, 0) : (this.wires[index] = this.builder.freshNet(this.path + this.spell(name)));
  }

  net(wire: Wire, bit: number): number {
    return (wire.nets[bit] ??= this.builder.freshNet(this.path + portBitName(wire, wire.width - 1 - bit)));
  }

  integer(expression: Expression): number {
    const { at } = this.builder;
    const literal = constantOf(expression, this.parameters, at) ?? needsSynthesis(at, 'An index that is not constant');
    if (/^0[01]{0,31}$/.test(literal.bits)) {
      return parseInt(literal.bits, 2);
    }
    const value = valueOf(literal, literal.signed);
    if (value !== BigInt.asIntN(33, value)) {
      refuse(at, 'An index or bound here does not fit in 32 bits. Check it.');
    }
    return Number(value);
  }

  /** Which bits of which wire a name or a select stands for: `count` of them from `first`, the least significant. */
  locate(expression: Expression & { kind: 'name' | 'select' }): { wire: Wire; first: number; count: number } {
    const wire = this.wire(expression.name);
    if (expression.kind === 'name') {
      return { wire, first: 0, count: wire.width };
    }
    if (this.parameters.has(expression.name)) {
      needsSynthesis(this.builder.at, 'Part of a parameter');
    }
    if (!wire.range) {
      refuse(this.builder.at, `${wire.name} is not declared as a bus, so it has no bits to select. Declare its range.`);
    }
    const { left, right } = wire.range;
    const indexes = this.selected(expression, left >= right);
    const [high, low] = indexes.map((index) => (left >= right ? index - right : right - index));
    if (low < 0 || high >= wire.width || high < low) {
      const select = `${wire.name}[${expression.right ? indexes.join(':') : indexes[0]}]`;
      refuse(this.builder.at, `${select} does not fit its declaration, [${left}:${right}]. Correct one of the two.`);
    }
    return { wire, first: low, count: high - low + 1 };
  }

  /** The nets that can be driven through an expression, the least significant first. */
  targets(expression: Expression): number[] {
    const scalar = this.scalarNet(expression);
    if (scalar !== undefined) {
      return [scalar];
    }
    if (expression.kind === 'concatenation') {
      const once = expression.parts.toReversed().flatMap((part) => this.targets(part));
      const times = expression.times ? this.integer(expression.times) : 1;
      const width = checkWidth(Math.max(0, once.length * times), this.builder.at);
      return Array.from({ length: width }, (_, bit) => once[bit % once.length]);
    }
    if ((expression.kind !== 'name' && expression.kind !== 'select') || this.parameters.has(expression.name)) {
      refuse(this.builder.at, 'Only nets can be driven, not a constant or the result of an operator. Put a net here.');
    }
    const { wire, first, count } = this.locate(expression);
    return count === 1
      ? [this.net(wire, first)]
      : Array.from({ length: count }, (_, bit) => this.net(wire, first + bit));
  }

  private selected({ left, right, step }: Expression & { kind: 'select' }, isDescending: boolean): number[] {
    const base = this.integer(left);
    const second = right ? this.integer(right) : base;
    if (!step) {
      return [base, second];
    }
    const ascending = step === '+:' ? [base, base + second - 1] : [base - second + 1, base];
    return isDescending ? ascending.reverse() : ascending;
  }

  private bounds({ left, right }: Range): { left: number; right: number } {
    return { left: this.integer(left), right: this.integer(right) };
  }

  /** The escaped name `\a[1]` keeps its backslash where bus `a` has a bit of that name. */
  private spell(name: string): string {
    const bus = name.endsWith(']') ? this.module.nets.get(name.slice(0, name.lastIndexOf('['))) : undefined;
    return bus?.range ? `\\${name}` : name;
  }
}

function widthOf({ left, right }: { left: number; right: number }): number {
  return Math.abs(left - right) + 1;
}
