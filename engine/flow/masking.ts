import type { Place } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';
import { brokenChainsOf, signatureWith } from '../faults/diagnosis/broken-chain.js';
import type { SyndromeRequest } from '../faults/diagnosis/syndromes.js';
import { syndromesFrom } from '../faults/diagnosis/syndromes.js';
import type { Mode } from '../methods/declaration.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import type { Pace } from '../sim/pace.js';
import type { Design } from './design.js';
import type { Grading } from './results.js';
import type { Crew } from './simulate.js';
import { appliedTestOf } from './simulate.js';
import { stimulusOf } from './work.js';

/** The faults that count as detected, and yet leave the signature as it should be. */
export async function findMasked(
  design: Design,
  { firstDetected, signature }: Grading,
  crew: Crew,
  pace: Pace,
  onProgress?: (fraction: number) => void,
): Promise<number[]> {
  const detected = [...firstDetected.keys()].filter((fault) => firstDetected[fault] > 0);
  // A stuck flip-flop also spoils all that shifts through it, so what it captures is not the whole story.
  const breakChains = new Set(brokenChainsOf(design.circuit, design.faults, design.layout).map(({ fault }) => fault));
  const suspects = detected.filter((fault) => !breakChains.has(fault));
  const syndromes = await syndromesOf(design, suspects, [design.patterns], crew, onProgress);
  const masked = new Set([
    ...suspects.filter((_, suspect) => syndromes(suspect)[0] === 0n),
    ...(await chainDefects(design, [design.patterns], [signature], pace)),
  ]);
  return detected.filter((fault) => masked.has(fault));
}

/** The stuck flip-flops that, by breaking their chains, give exactly these signatures. */
export async function chainDefects(
  design: Design,
  ends: number[],
  signatures: bigint[],
  pace: Pace,
): Promise<number[]> {
  const { circuit, faults, layout, compactor } = design;
  const stimulus = stimulusOf(appliedTestOf(design));
  const test = layout && { simulator: new BlockSimulator(circuit, stimulus, layout), stimulus, layout, compactor };
  const found: number[] = [];
  for (const broken of brokenChainsOf(circuit, faults, layout)) {
    if (test && ends.every((patterns, index) => signatureWith(broken, test, patterns) === signatures[index])) {
      found.push(broken.fault);
    }
    await pace.breathe();
  }
  return found;
}

/** For each suspect, what it adds to the signature in each interval. The test stops at the last of the `ends`. */
export async function syndromesOf(
  design: Design,
  suspects: number[],
  ends: number[],
  crew: Crew,
  onProgress?: (fraction: number) => void,
): Promise<(suspect: number) => bigint[]> {
  const { circuit, faults, compactor, layout } = design;
  const request: SyndromeRequest = { layout, patterns: ends[ends.length - 1], compactor, faults, suspects, ends };
  return syndromesFrom(await crew('syndromes', circuit, { ...appliedTestOf(design), ...request }, onProgress), request);
}

/** Whole faulty responses are worked out only for single stuck-at faults, one pattern at a time. */
export function needWholeResponses(faultModel: string, mode: Mode, what: string, at: Place): void {
  if (faultModel !== 'stuck_at' || mode === 'non-scan') {
    refuse(at, `${what} works on single stuck-at faults, per clock or per scan. Use such a scheme.`);
  }
}
