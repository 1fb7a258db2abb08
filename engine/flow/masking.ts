import type { Place } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';
import type { BrokenChain, ScanTest } from '../faults/diagnosis/broken-chain.js';
import { brokenChainsOf, signatureWith } from '../faults/diagnosis/broken-chain.js';
import type { SyndromeRequest } from '../faults/diagnosis/syndromes.js';
import { addSyndromes, syndromesFrom, wordsOf } from '../faults/diagnosis/syndromes.js';
import { range } from '../math/bits.js';
import type { Mode } from '../methods/declaration.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import type { Pace } from '../sim/pace.js';
import type { Design } from './design.js';
import type { Portion } from './portion.js';
import { stretchOf, WHOLE } from './portion.js';
import type { Grading } from './results.js';
import type { Crew } from './simulate.js';
import { appliedTestOf } from './simulate.js';
import { stimulusOf } from './work.js';

/** What the faults do to the signature in a portion of a test. */
export interface MaskingShare {
  /** For each fault, the words of what it adds to the signature, lowest first. */
  syndromes: Int32Array;
  /** The signature of the whole test under each of the portion's stuck flip-flops. */
  brokenChains: { fault: number; signature: bigint }[];
}

/** The faults that count as detected, and yet leave the signature as it should be. */
export async function findMasked(
  design: Design,
  grading: Grading,
  crew: Crew,
  pace: Pace,
  onProgress?: (fraction: number) => void,
): Promise<number[]> {
  return maskedIn(design, grading, await maskingShareOf(design, grading.firstDetected, WHOLE, crew, pace, onProgress));
}

/** `crew` keeps to the portion's patterns. A fault that they do not detect adds nothing to the signature there. */
export async function maskingShareOf(
  design: Design,
  firstDetected: Int32Array,
  portion: Portion,
  crew: Crew,
  pace: Pace,
  onProgress?: (fraction: number) => void,
): Promise<MaskingShare> {
  const { circuit, faults, layout, compactor, patterns } = design;
  // A stuck flip-flop also spoils all that shifts through it, so what it captures is not the whole story.
  const broken = brokenChainsOf(circuit, faults, layout);
  const breakChains = new Set(broken.map(({ fault }) => fault));
  const suspects = range(faults.count).filter((fault) => firstDetected[fault] > 0 && !breakChains.has(fault));
  const request = { ...appliedTestOf(design), compactor, faults, suspects, ends: [patterns] };
  const bySuspect = (await crew('syndromes', circuit, request, onProgress)).reduce(addSyndromes);
  const words = wordsOf(compactor);
  const syndromes = new Int32Array(faults.count * words);
  suspects.forEach((fault, index) =>
    syndromes.set(bySuspect.subarray(index * words, (index + 1) * words), fault * words),
  );
  const { from, to } = stretchOf(broken.length, portion);
  return { syndromes, brokenChains: await signaturesWith(broken.slice(from, to), design, pace) };
}

export function addMasking(a: MaskingShare, b: MaskingShare): MaskingShare {
  return { syndromes: addSyndromes(a.syndromes, b.syndromes), brokenChains: [...a.brokenChains, ...b.brokenChains] };
}

/** From a share that covers the whole test. */
export function maskedIn(
  { faults, compactor }: Design,
  { firstDetected, signature }: Grading,
  { syndromes, brokenChains }: MaskingShare,
): number[] {
  const words = wordsOf(compactor);
  const signatures = new Map(brokenChains.map((broken) => [broken.fault, broken.signature]));
  const leavesSignature = (fault: number): boolean =>
    signatures.has(fault)
      ? signatures.get(fault) === signature
      : syndromes.subarray(fault * words, (fault + 1) * words).every((word) => word === 0);
  return range(faults.count).filter((fault) => firstDetected[fault] > 0 && leavesSignature(fault));
}

async function signaturesWith(
  defects: BrokenChain[],
  design: Design,
  pace: Pace,
): Promise<MaskingShare['brokenChains']> {
  const test = scanTestOf(design);
  if (!test) {
    return [];
  }
  const signatures: MaskingShare['brokenChains'] = [];
  for (const broken of defects) {
    signatures.push({ fault: broken.fault, signature: signatureWith(broken, test, design.patterns) });
    await pace.breathe();
  }
  return signatures;
}

function scanTestOf(design: Design): ScanTest | undefined {
  const { circuit, layout, compactor } = design;
  const stimulus = stimulusOf(appliedTestOf(design));
  return layout && { simulator: new BlockSimulator(circuit, stimulus, layout), stimulus, layout, compactor };
}

/** The stuck flip-flops that, by breaking their chains, give exactly these signatures. */
export async function chainDefects(
  design: Design,
  ends: number[],
  signatures: bigint[],
  pace: Pace,
): Promise<number[]> {
  const { circuit, faults, layout } = design;
  const test = scanTestOf(design);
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
