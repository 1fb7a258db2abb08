import type { Signal } from '../../../hardware/expression.js';
import type { BlockBuilder } from '../../../hardware/hardware.js';
import { PartialLogic } from '../../../hardware/partial-logic.js';
import { xorNetwork } from '../../../hardware/registers.js';
import { bitLength, countOnes, indexBits, onesOf, range } from '../../../math/bits.js';
import type { Pace } from '../../../sim/pace.js';
import { smallCover } from './cover.js';

/** Logic without state, through which any `strength` of the outputs can be given any values. */
export interface Expansion {
  inputs: number;
  valueOf(output: number, input: number): number;
  build(block: BlockBuilder, input: Signal): Signal;
}

/** Slices are encoded by looking through every value of the input. */
export const MOST_INPUTS = 16;

/** Each cube of a cover gets its number as its input. Where that saves no input, XOR gates or wires do as well. */
export async function nonlinearExpansion(outputs: number, strength: number, pace: Pace): Promise<Expansion> {
  const cover = await smallCover(outputs, strength, pace);
  const inputs = indexBits(cover.length);
  const linear = inputs >= outputs ? linearExpansion(outputs, strength) : undefined;
  if (linear) {
    return linear;
  }
  const logic = new PartialLogic(inputs, range(2 ** inputs));
  range(outputs).forEach((output) => logic.addOutput((input) => cover[input]?.[output]));
  return {
    inputs,
    valueOf: (output, input) => logic.valueOf(output, input),
    build: (block, input) => logic.build(block, 'expanded', input),
  };
}

/** Undefined where it would take more than `MOST_INPUTS`. */
export function linearExpansion(outputs: number, strength: number): Expansion | undefined {
  const columns = independentColumns(outputs, strength);
  if (columns.length < outputs) {
    return undefined;
  }
  const taps = columns.map((column) => onesOf(BigInt(column)));
  return {
    inputs: bitLength(BigInt(columns[outputs - 1])),
    valueOf: (output, input) => countOnes(columns[output] & input) & 1,
    build: (block, input) => block.wire('expanded', xorNetwork(input, taps)),
  };
}

/** Up to `count` vectors, any `strength` of them independent. Each is the least that no fewer earlier ones add up to. */
export function independentColumns(count: number, strength: number): number[] {
  const columns: number[] = [];
  const fewestTerms = new Uint8Array(2 ** MOST_INPUTS).fill(strength, 1);
  for (let column = 1; column < fewestTerms.length && columns.length < count; column++) {
    if (fewestTerms[column] >= strength) {
      columns.push(column);
      for (let sum = 0, end = 2 ** bitLength(BigInt(column)); sum < end; sum++) {
        fewestTerms[sum] = Math.min(fewestTerms[sum], fewestTerms[sum ^ column] + 1);
      }
    }
  }
  return columns;
}
