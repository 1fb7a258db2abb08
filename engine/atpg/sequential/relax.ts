import { range } from '../../math/bits.js';
import type { Vector } from '../../sim/sequential/sequence.js';
import { UNKNOWN } from '../../sim/sequential/sequence.js';
import type { CircuitPairs } from './circuit-pairs.js';
import { PAIR_WORDS, PAIRS } from './circuit-pairs.js';

/**
 * Opens every bit of a test that it can, one after another, as long as three-valued simulation still detects the fault
 * that stands in `pairs`. The inputs that are known in `fixed` stay as they are.
 */
export function relax(pairs: CircuitPairs, sequence: Vector[], fixed: Vector): Vector[] {
  const cube = sequence.map((vector) => vector.slice());
  const width = fixed.length;
  const isOpenable = (bit: number): boolean => {
    const value = cube[Math.floor(bit / width)][bit % width];
    return value !== UNKNOWN && value !== fixed[bit % width];
  };
  let candidates = range(cube.length * width).filter(isOpenable);
  for (let pass = 0; candidates.length > 0; pass++) {
    // Bits that cannot even be opened alone would each cost a pass of their own, so they are weeded out once.
    if (pass === PASSES_BEFORE_WEEDING) {
      candidates = openableAlone(pairs, cube, candidates);
    }
    const batch = candidates.slice(0, PAIRS);
    const detects = simulate(pairs, cube, batch, (index, lane) => lane >= index);
    const failing = batch.findIndex((_, lane) => !detects(lane));
    const opened = failing < 0 ? batch : batch.slice(0, failing);
    opened.forEach((bit) => (cube[Math.floor(bit / width)][bit % width] = UNKNOWN));
    candidates = candidates.slice(opened.length + Number(failing >= 0));
  }
  return cube;
}

const PASSES_BEFORE_WEEDING = 2;

function openableAlone(pairs: CircuitPairs, cube: Vector[], bits: number[]): number[] {
  const openable: number[] = [];
  for (let first = 0; first < bits.length; first += PAIRS) {
    const batch = bits.slice(first, first + PAIRS);
    const detects = simulate(pairs, cube, batch, (index, lane) => lane === index);
    openable.push(...batch.filter((_, lane) => detects(lane)));
  }
  return openable;
}

/** Runs the cube in every pair, with `bits[index]` open in the lanes where `isOpen`. The bits rise. */
function simulate(
  pairs: CircuitPairs,
  cube: Vector[],
  bits: number[],
  isOpen: (index: number, lane: number) => boolean,
): (lane: number) => boolean {
  const detections = new Int32Array(PAIR_WORDS);
  let next = 0;
  pairs.reset();
  cube.forEach((vector, clock) => {
    for (let input = 0; input < vector.length; input++) {
      const isTried = bits[next] === clock * vector.length + input;
      for (let word = 0; word < PAIR_WORDS; word++) {
        const kept = isTried ? ~lanesWhere(word, (lane) => isOpen(next, lane)) : -1;
        pairs.setInput(input, word, vector[input] === 1 ? kept : 0, vector[input] === 0 ? kept : 0);
      }
      next += Number(isTried);
    }
    pairs.settle();
    for (let word = 0; word < PAIR_WORDS; word++) {
      detections[word] |= pairs.detections(word);
    }
    pairs.clock();
  });
  return (lane) => ((detections[lane >> 5] >>> (lane & 31)) & 1) === 1;
}

function lanesWhere(word: number, holds: (lane: number) => boolean): number {
  let lanes = 0;
  for (let bit = 0; bit < 32; bit++) {
    lanes |= Number(holds(32 * word + bit)) << bit;
  }
  return lanes;
}
