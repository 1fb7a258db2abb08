import type { Circuit } from '../circuit/circuit.js';
import { undetectedIn } from '../faults/detections.js';
import type { FaultList } from '../faults/stuck-at.js';
import { WORDS } from '../sim/stimulus.js';
import type { Cube } from './cube.js';
import { X } from './cube.js';
import { FaultClass } from './fault-class.js';
import type { SearchOptions } from './workbench.js';
import { Workbench } from './workbench.js';

/** A `FaultClass` for every fault. Those that a test has detected, whose `firstDetected` is not 0, need no search. */
export function classifyFaults(
  circuit: Circuit,
  faults: FaultList,
  firstDetected: Int32Array,
  options: SearchOptions = {},
): Promise<Uint8Array> {
  return classify(new Workbench(circuit, faults, options), undetectedIn(firstDetected));
}

/** The tests that are found are simulated in batches, to drop the suspects that they detect by chance. */
export async function classify(bench: Workbench, suspects: number[]): Promise<Uint8Array> {
  const classes = new Uint8Array(bench.faults.count);
  let pending = suspects.toReversed();
  let aborted: number[] = [];
  while (pending.length > 0) {
    const batch: Cube[] = [];
    while (pending.length > 0 && batch.length < WORDS) {
      bench.pace.report('Looking for redundant faults', 1 - pending.length / suspects.length);
      const fault = pending.pop() as number;
      classes[fault] = await decide(bench, fault);
      if (classes[fault] === FaultClass.Testable) {
        batch.push(bench.builder.cube());
      } else if (classes[fault] === FaultClass.Aborted) {
        aborted.push(fault);
      }
    }
    if (batch.length > 0) {
      bench.simulator.applyFills(...batch);
      pending = bench.simulator.undetected(pending);
      bench.simulator.detect(aborted, (fault) => (classes[fault] = FaultClass.Testable));
      aborted = aborted.filter((fault) => classes[fault] === FaultClass.Aborted);
    }
  }
  return classes;
}

async function decide(bench: Workbench, fault: number): Promise<FaultClass> {
  const outcome = await bench.search(bench.held, fault);
  if (outcome !== 'impossible') {
    return outcome === 'found' ? FaultClass.Testable : FaultClass.Aborted;
  }
  if (bench.isHiddenByRepair(fault)) {
    return FaultClass.Held;
  }
  if (bench.circuit.held.size === 0) {
    return FaultClass.Redundant;
  }
  const nothingHeld = bench.held.map(() => X);
  const unheld = await bench.search(nothingHeld, fault);
  return unheld === 'impossible' ? FaultClass.Redundant : FaultClass.Held;
}
