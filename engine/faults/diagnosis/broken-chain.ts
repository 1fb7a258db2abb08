import type { Bit, Circuit } from '../../circuit/circuit.js';
import type { Compactor } from '../../hardware/compactor.js';
import { range, vectorOf } from '../../math/bits.js';
import { jump, stepper } from '../../math/lfsr.js';
import type { BlockSimulator } from '../../sim/block-simulator.js';
import { STEM } from '../../sim/line.js';
import { blockCount, rowOf } from '../../sim/planes.js';
import { SignatureFolder } from '../../sim/signature.js';
import type { ScanLayout, Stimulus } from '../../sim/stimulus.js';
import { BLOCK } from '../../sim/stimulus.js';
import type { FaultList } from '../stuck-at.js';
import { faultAt } from '../stuck-at.js';

/** A stuck flip-flop output. It lies on the scan path too, so all that shifts past it takes its value. */
export interface BrokenChain {
  fault: number;
  chain: number;
  position: number;
  value: Bit;
}

export function brokenChainsOf(circuit: Circuit, faults: FaultList, layout: ScanLayout | undefined): BrokenChain[] {
  const places = new Map<number, { chain: number; position: number }>();
  // Behind an output-holding stage, the flip-flop's net is no longer part of the chain.
  for (const [chain, cells] of (layout && !layout.holdsOutputs ? layout.chains : []).entries()) {
    cells.forEach(({ drives, captures }, position) => {
      if (drives !== undefined && captures !== undefined) {
        places.set(circuit.flipFlops[drives - circuit.inputs.length].q, { chain, position });
      }
    });
  }
  return range(faults.count).flatMap((fault) => {
    const { net, sink, value } = faultAt(faults, fault);
    const place = sink === STEM ? places.get(net) : undefined;
    return place ? [{ fault, value, ...place }] : [];
  });
}

export interface ScanTest {
  simulator: BlockSimulator;
  stimulus: Stimulus;
  layout: ScanLayout;
  compactor: Compactor;
}

/** The signature of a test of so many patterns on a chip with this defect. */
export function signatureWith(
  broken: BrokenChain,
  { simulator, stimulus, layout, compactor }: ScanTest,
  patterns: number,
): bigint {
  const { chain, position, value } = broken;
  const { stimulusPlanes, outputs } = simulator;
  const folder = new SignatureFolder(compactor, layout, patterns);
  const stick = (shifts: number): void =>
    range(shifts).forEach((shift) => rowOf(stimulusPlanes, shift * layout.chains.length + chain).fill(-value));
  let signature = folder.seedPart() ^ (value ? unloadedOnes(chain, layout, compactor, patterns) : 0n);
  for (let block = 0; block < blockCount(patterns); block++) {
    stimulus.fill(block * BLOCK, stimulusPlanes);
    stick(layout.shifts - position);
    simulator.respond(block * BLOCK);
    // On its way out, all that stands before the defect must pass it.
    stick(layout.shifts);
    for (const { captures } of layout.chains[chain].slice(0, position + 1)) {
      if (captures !== undefined) {
        rowOf(outputs, captures).fill(-value);
      }
    }
    signature ^= folder.blockPart(block, simulator);
  }
  return signature;
}

/** What ones add in place of the zeros of a good chain: those of the flush, and those behind the last response. */
function unloadedOnes(
  chain: number,
  { shifts, chains }: ScanLayout,
  { misr, taps }: Compactor,
  patterns: number,
): bigint {
  const next = stepper(misr);
  const ones = (count: number): bigint => range(count).reduce((state) => next(state) ^ vectorOf(taps[chain]), 0n);
  const rest = shifts - chains[chain].length;
  return jump(misr, ones(chains[chain].length), BigInt(rest) + BigInt(patterns) * BigInt(shifts)) ^ ones(rest);
}
