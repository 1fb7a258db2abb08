/**
 * The first block of a test, in which every fault is live, can cost as much as a hundred later ones. So the threads
 * grade it together, a slice of the faults at a time, and each goes on with the easy faults already dropped.
 *
 * An opening is two words that the threads share.
 */
export type Opening = Int32Array;

const BLOCK_PLUS_ONE = 0;
const NEXT_FAULT = 1;

const MOST_SLICES = 16;
const LEAST_FAULTS = 4096;

export function newOpening(): Opening {
  return new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
}

/** The opening's block, which is the first that any thread has proposed. */
export function agreeOnBlock(opening: Opening, proposed: number): number {
  const earlier = Atomics.compareExchange(opening, BLOCK_PLUS_ONE, 0, proposed + 1);
  return earlier === 0 ? proposed : earlier - 1;
}

/** Takes slices of so many `faults`, until no thread has one left to take. */
export function* takeSlices(opening: Opening, faults: number): Generator<{ from: number; to: number }> {
  const size = Math.max(LEAST_FAULTS, Math.ceil(faults / MOST_SLICES));
  for (;;) {
    const from = Atomics.add(opening, NEXT_FAULT, size);
    if (from >= faults) {
      return;
    }
    yield { from, to: Math.min(from + size, faults) };
  }
}
