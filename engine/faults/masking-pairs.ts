import type { Circuit } from '../circuit/circuit.js';
import { range } from '../math/bits.js';
import { Marks } from '../math/marks.js';
import { networkOf } from '../sim/network.js';
import type { Pace } from '../sim/pace.js';
import { blockCount, forEachLane, laneBit } from '../sim/planes.js';
import type { ScanLayout, Stimulus } from '../sim/stimulus.js';
import { BLOCK } from '../sim/stimulus.js';
import { FaultSimulator } from './fault-simulator.js';
import { Maskers } from './maskers.js';
import { Grader } from './grader.js';
import type { FaultList } from './stuck-at.js';
import { faultAt, someFaults } from './stuck-at.js';

export interface TestUnderStudy {
  circuit: Circuit;
  faults: FaultList;
  stimulus: Stimulus;
  layout?: ScanLayout;
  patterns: number;
  pace: Pace;
}

type Pair = [number, number];

/** So many of the patterns that detect a fault are used to narrow down what might mask it. */
const WITNESSES = 8;
/** Suspects are simulated this many at a time, since each takes a copy of the gates that it reaches. */
const BATCH = 256;

/**
 * The single faults, followed by every pair of them that passes the whole test although one of the two alone fails it.
 * All other double faults are detected, or consist of two faults that the test misses anyway.
 */
export async function withMaskingPairs(test: TestUnderStudy): Promise<FaultList> {
  const { circuit, faults, stimulus, layout, patterns, pace } = test;
  const suspects = suspectPairs(await possibleMaskers(test));
  const escaping: Pair[] = [];
  for (let first = 0; first < suspects.length; first += BATCH) {
    pace.report('Simulating pairs of faults', first / suspects.length);
    const batch = suspects.slice(first, first + BATCH);
    const firstDetected = new Int32Array(batch.length);
    const grader = new Grader(circuit, listOf(faults, [], batch), stimulus, layout, patterns, firstDetected);
    for (let block = 0; block < grader.blocks && firstDetected.includes(0); block++) {
      grader.gradeBlock(block);
      await pace.breathe();
    }
    escaping.push(...batch.filter((_, pair) => firstDetected[pair] === 0));
  }
  return listOf(faults, range(faults.count), escaping);
}

/** For each fault that the test detects, the faults that might mask it under all the patterns that were looked at. */
async function possibleMaskers(test: TestUnderStudy): Promise<(number[] | undefined)[]> {
  const { circuit, faults, stimulus, layout, patterns, pace } = test;
  const simulator = new FaultSimulator(circuit, faults, stimulus, layout);
  const { literalOf } = networkOf(circuit);
  let lane = 0;
  const good = (net: number): number =>
    laneBit(simulator.good.kernel.rows, literalOf[net] >> 1, lane) ^ (literalOf[net] & 1);
  const maskers = new Maskers(circuit, faults, good);
  const possible = new Array<number[] | undefined>(faults.count).fill(undefined);
  const isFound = new Marks(faults.count);
  const witnesses = new Int32Array(faults.count);
  const isOpen = (fault: number): boolean => witnesses[fault] < WITNESSES && possible[fault]?.length !== 0;

  let live = range(faults.count);
  for (let block = 0; block < blockCount(patterns) && live.length > 0; block++) {
    const detected: number[] = [];
    simulator.good.simulate(block);
    simulator.live.set(live);
    simulator.detect(live.length, patterns - block * BLOCK, (fault) => detected.push(fault));
    for (const [index, fault] of detected.entries()) {
      forEachLane(simulator.detectingLanes(fault), (detecting) => {
        if (isOpen(fault)) {
          lane = detecting;
          const found = maskers.of(faultAt(faults, fault));
          isFound.clear();
          found.forEach((masker) => isFound.add(masker));
          possible[fault] = possible[fault]?.filter((masker) => isFound.has(masker)) ?? found;
          witnesses[fault]++;
        }
      });
      pace.report('Looking for faults that mask others', block === 0 ? index / detected.length : 1);
      await pace.breathe();
    }
    await pace.breathe();
    live = live.filter(isOpen);
  }
  return possible;
}

/** Each of a pair must mask the other, unless the test misses the other anyway. */
function suspectPairs(possible: (number[] | undefined)[]): Pair[] {
  return possible.flatMap((maskers = [], fault) =>
    maskers
      .filter((masker) => possible[masker] === undefined || (fault < masker && possible[masker].includes(fault)))
      .map((masker): Pair => [fault, masker]),
  );
}

function listOf(faults: FaultList, singles: number[], pairs: Pair[]): FaultList {
  const leading = [...singles, ...pairs.map(([first]) => first)];
  return { ...someFaults(faults, leading), partners: pairs.map(([, second]) => faultAt(faults, second)) };
}
