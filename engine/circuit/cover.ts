import type { CircuitBuilder } from './builder.js';
import { Driver } from './circuit.js';

/** One product of a sum of products: for each input `1`, `0` or `-`. */
export type Cube = string;

/**
 * Drives `output` with the sum of `cubes` over `inputs`, or with its complement. A cover that one gate can make becomes
 * that gate, so that its faults are the ones a `.bench` file of the same circuit has.
 */
export function driveCover(
  builder: CircuitBuilder,
  output: number,
  inputs: readonly number[],
  cubes: readonly Cube[],
  inverted = false,
): void {
  const products = cubes.map((cube) => literalsOf(cube, inputs));
  if (products.length === 0 || products.some((product) => product.length === 0)) {
    builder.drive(output, products.length > 0 === inverted ? Driver.Zero : Driver.One);
    return;
  }
  const parity = parityOf(cubes, inputs.length);
  if (parity !== undefined) {
    builder.drive(output, (parity === 1) === inverted ? Driver.Xnor : Driver.Xor, inputs);
    return;
  }
  const cover = new Cover(builder, output);
  if (products.length === 1) {
    cover.driveProduct(output, products[0], inverted);
    return;
  }
  // By De Morgan, a sum is the complement of the product of its terms' complements.
  const complements = products.map((product) => cover.complementOf(product));
  cover.driveProduct(output, complements, !inverted);
}

/** Drives `output` with `select ? high : low`. */
export function driveMux(builder: CircuitBuilder, output: number, select: number, low: number, high: number): void {
  driveCover(builder, output, [select, low, high], ['01-', '1-1']);
}

interface Literal {
  net: number;
  positive: boolean;
}

function literalsOf(cube: Cube, inputs: readonly number[]): Literal[] {
  return inputs.flatMap((net, pin) => (cube[pin] === '-' ? [] : [{ net, positive: cube[pin] === '1' }]));
}

/** 1 where the cubes are exactly the rows with an odd number of ones, 0 where even. */
function parityOf(cubes: readonly Cube[], width: number): number | undefined {
  if (width < 2 || cubes.length !== 2 ** (width - 1) || new Set(cubes).size !== cubes.length) {
    return undefined;
  }
  const parities = new Set(cubes.map((cube) => (cube.includes('-') ? undefined : cube.replaceAll('0', '').length % 2)));
  return parities.size === 1 ? [...parities][0] : undefined;
}

/** The gates of one cover, which share their inverters. */
class Cover {
  private readonly inverters = new Map<number, number>();
  private parts = 0;

  constructor(
    private readonly builder: CircuitBuilder,
    private readonly output: number,
  ) {}

  driveProduct(net: number, literals: Literal[], inverted: boolean): number {
    const nets = literals.map((literal) => literal.net);
    if (literals.length === 1) {
      return this.builder.drive(net, literals[0].positive === inverted ? Driver.Not : Driver.Buf, nets);
    }
    if (literals.every((literal) => !literal.positive)) {
      return this.builder.drive(net, inverted ? Driver.Or : Driver.Nor, nets);
    }
    const fanins = literals.map((literal) => (literal.positive ? literal.net : this.invert(literal.net)));
    return this.builder.drive(net, inverted ? Driver.Nand : Driver.And, fanins);
  }

  complementOf(product: Literal[]): Literal {
    if (product.length === 1) {
      return { net: product[0].net, positive: !product[0].positive };
    }
    return { net: this.driveProduct(this.part(), product, false), positive: false };
  }

  private invert(net: number): number {
    const inverter = this.inverters.get(net) ?? this.builder.drive(this.part(), Driver.Not, [net]);
    this.inverters.set(net, inverter);
    return inverter;
  }

  private part(): number {
    const { builder, output } = this;
    return builder.freshNet(`${builder.names[output]}$${++this.parts}`, builder.internal[output]);
  }
}
