/** The measures that papers take of the applied bits. All are counts, so shares add in any order. */
export interface StreamCounts {
  /** The cells that a pattern sets: all scan cells, or the driven inputs. */
  cells: number;
  /** Cells that toggle on the last shift of each load or, under launch-on-capture, on the launch. */
  launch: Tally;
  /** Cells in which a pattern differs from the one before. */
  distance: Tally;
  /** The bits on each of the generator's outputs, and how many of them are ones. */
  bits: number;
  ones: number[];
  /** For each output and each of the `NEIGHBOURS` after it, the clocks on which the two differ. */
  differences: number[];
  /** Transitions on the generator's flip-flops. Absent where some patterns come from elsewhere. */
  generatorToggles?: number;
}

export interface Tally {
  count: number;
  sum: number;
  peak: number;
}

export const NEIGHBOURS = 4;

export function addStreams(a: StreamCounts, b: StreamCounts): StreamCounts {
  return {
    cells: a.cells,
    launch: addTallies(a.launch, b.launch),
    distance: addTallies(a.distance, b.distance),
    bits: a.bits + b.bits,
    ones: a.ones.map((ones, output) => ones + b.ones[output]),
    differences: a.differences.map((clocks, pair) => clocks + b.differences[pair]),
    generatorToggles: a.generatorToggles === undefined ? undefined : a.generatorToggles + (b.generatorToggles ?? 0),
  };
}

/** The pairs of outputs that are compared, in the order of `differences`. */
export function neighbourPairs(outputs: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let output = 0; output < outputs; output++) {
    for (let other = output + 1; other < Math.min(outputs, output + 1 + NEIGHBOURS); other++) {
      pairs.push([output, other]);
    }
  }
  return pairs;
}

/** The mean over the outputs of a bit's entropy, from 0 to 1. It sees bias, but no correlation. */
export function entropyOf({ ones, bits }: StreamCounts): number {
  const term = (probability: number): number => (probability > 0 ? -probability * Math.log2(probability) : 0);
  return ones.reduce((sum, count) => sum + term(count / bits) + term(1 - count / bits), 0) / ones.length;
}

/** The largest mean product of two neighbouring outputs, with bits taken as ±1, from 0 to 1. */
export function correlationOf({ differences, bits }: StreamCounts): number | undefined {
  const sizes = differences.map((clocks) => Math.abs(1 - (2 * clocks) / bits));
  return sizes.length > 0 ? sizes.reduce((a, b) => Math.max(a, b)) : undefined;
}

function addTallies(a: Tally, b: Tally): Tally {
  return { count: a.count + b.count, sum: a.sum + b.sum, peak: Math.max(a.peak, b.peak) };
}
