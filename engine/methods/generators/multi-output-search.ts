import { undetectedIn } from '../../faults/detections.js';
import { FaultSimulator } from '../../faults/fault-simulator.js';
import { range } from '../../math/bits.js';
import type { Lfsr } from '../../math/lfsr.js';
import { widthOf } from '../../math/lfsr.js';
import { indexOfLargest } from '../../math/lists.js';
import { Random } from '../../math/random.js';
import { laneBit } from '../../sim/planes.js';
import { startFiller } from '../../sim/register-start.js';
import type { Stimulus } from '../../sim/stimulus.js';
import { BLOCK, WORDS } from '../../sim/stimulus.js';
import type { GeneratorSite } from '../generator-site.js';
import { gradeTrial } from '../trial.js';

/** How a multi-output LFSR chooses the source of a load. */
export interface Steering {
  /** The bits of the LFSR's state that make up the select value, its lowest first. */
  bits: number[];
  /** The source for each select value. */
  table: number[];
}

const TASK = 'Searching outputs and select cells';
const MOST_PATTERNS_STUDIED = 65_536;
/** A fault that the plain LFSR detects within this share of the test is left to chance. */
const EASY_SHARE = 1 / 8;
/** The patterns are cut into about this many stretches, and a fault's first detection in each is recorded. */
const STRETCHES = 16;
const SELECT_CELLS = 32;
const SELECTIONS_TRIED = 48;

/** The hard faults that one source detects with the load of one pattern. */
interface Detection {
  source: number;
  pattern: number;
  faults: number[];
}

/** Tries random select cells, gives each select value its best source, and keeps what detects the most hard faults. */
export async function searchSteering(
  site: GeneratorSite,
  lfsr: Lfsr,
  sources: Stimulus[],
  selectWidth: number,
): Promise<Steering> {
  const patterns = Math.min(site.patterns, MOST_PATTERNS_STUDIED);
  const early = await gradeTrial(site, sources[0], TASK, Math.ceil(patterns * EASY_SHARE));
  const hard = undetectedIn(early);
  const detections = await recordDetections(site, sources, hard, patterns);
  const states = startStates(lfsr, site.clocks, patterns);
  const random = new Random(selectWidth);
  let best = { bits: range(selectWidth), table: range(2 ** selectWidth).fill(0), detected: -1 };
  for (let attempt = 0; attempt < SELECTIONS_TRIED; attempt++) {
    const bits = random.distinct(selectWidth, Math.min(widthOf(lfsr), SELECT_CELLS));
    const valueOf = (pattern: number): number =>
      bits.reduce((value, bit, index) => value | (((states[pattern] >>> bit) & 1) << index), 0);
    const assigned = assignSources(offersOf(detections, valueOf, 2 ** selectWidth, sources.length), site.faults.count);
    best = assigned.detected > best.detected ? { bits, ...assigned } : best;
    await site.pace.breathe();
  }
  return { bits: best.bits, table: best.table };
}

async function recordDetections(
  site: GeneratorSite,
  sources: Stimulus[],
  hard: number[],
  patterns: number,
): Promise<Detection[]> {
  const simulator = new FaultSimulator(site.circuit, site.faults, sources[0], site.layout);
  const stretch = Math.min(BLOCK, Math.ceil(patterns / STRETCHES));
  const detections: Detection[] = [];
  for (const [source, stimulus] of sources.entries()) {
    for (let first = 0; first < patterns; first += stretch) {
      const byLane: number[][] = [];
      stimulus.fill(first, simulator.good.stimulusPlanes);
      simulator.good.respond();
      simulator.live.set(hard);
      simulator.detect(hard.length, Math.min(stretch, patterns - first), (fault, lane) =>
        (byLane[lane] ??= []).push(fault),
      );
      byLane.forEach((faults, lane) => detections.push({ source, pattern: first + lane, faults }));
      site.pace.report(TASK, (source + first / patterns) / sources.length);
      await site.pace.breathe();
    }
  }
  return detections;
}

/** The low bits of the LFSR's state at the start of each pattern. */
function startStates(lfsr: Lfsr, clocks: number, patterns: number): Uint32Array {
  const fill = startFiller({ lfsr, clocks });
  const planes = new Int32Array(widthOf(lfsr) * WORDS);
  const bits = range(Math.min(widthOf(lfsr), SELECT_CELLS));
  return new Uint32Array(patterns).map((_, pattern) => {
    if (pattern % BLOCK === 0) {
      fill(pattern, planes);
    }
    return bits.reduce((state, bit) => state | (laneBit(planes, bit, pattern % BLOCK) << bit), 0);
  });
}

/** For each select value and each source, the faults that the source would detect there. */
export type Offers = number[][][];

function offersOf(
  detections: Detection[],
  valueOf: (pattern: number) => number,
  values: number,
  sources: number,
): Offers {
  const offers = range(values).map(() => range(sources).map(() => new Set<number>()));
  for (const { source, pattern, faults } of detections) {
    const offer = offers[valueOf(pattern)][source];
    faults.forEach((fault) => offer.add(fault));
  }
  return offers.map((bySource) => bySource.map((faults) => [...faults]));
}

/** Starts from the first source everywhere, and changes one value's source at a time while that detects more. */
export function assignSources(offers: Offers, faultCount: number): { table: number[]; detected: number } {
  const table = offers.map(() => 0);
  const detections = new Int32Array(faultCount);
  const count = (faults: number[], change: number): void => faults.forEach((fault) => (detections[fault] += change));
  offers.forEach(([faults]) => count(faults, 1));
  let improved = true;
  while (improved) {
    improved = false;
    for (const [value, bySource] of offers.entries()) {
      count(bySource[table[value]], -1);
      const gains = bySource.map((faults) => faults.filter((fault) => detections[fault] === 0).length);
      const best = indexOfLargest(gains);
      if (gains[best] > gains[table[value]]) {
        table[value] = best;
        improved = true;
      }
      count(bySource[table[value]], 1);
    }
  }
  return { table, detected: detections.filter((times) => times > 0).length };
}
