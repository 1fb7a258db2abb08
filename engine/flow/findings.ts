import { CLASS_NAMES, FaultClass } from '../atpg/fault-class.js';
import type { NameList } from '../circuit/name-list.js';
import { nameAt, packNames } from '../circuit/name-list.js';
import { faultName } from '../faults/stuck-at.js';
import { gateOfPin, isPin } from '../sim/line.js';
import type { CircuitSummary } from './circuit-summary.js';
import type { Design } from './design.js';
import type { Grading, Results } from './results.js';

/** A scheme's results with what it takes to name their nets and faults. All of it is plain data. */
export interface Findings {
  circuit: CircuitSummary;
  results: Results;
  /** There once `results.grading` is. */
  undetected?: UndetectedFaults;
}

export interface UndetectedFaults {
  names: NameList;
  /** The net that each fault is on. */
  nets: Int32Array;
  /** The net whose line in the netlist shows the fault: for a branch, the gate that it enters. */
  sites: Int32Array;
}

export function undetectedFaults({ circuit, faults }: Design, { firstDetected }: Grading): UndetectedFaults {
  const missed = missedFaults(firstDetected);
  function siteOf(fault: number): number {
    const sink = faults.sink[fault];
    return isPin(circuit, sink) ? gateOfPin(circuit, sink) : faults.net[fault];
  }
  return {
    names: packNames(missed.map((fault) => faultName(circuit, faults, fault))),
    nets: new Int32Array(missed.map((fault) => faults.net[fault])),
    sites: new Int32Array(missed.map(siteOf)),
  };
}

function missedFaults(firstDetected: Int32Array): number[] {
  const missed: number[] = [];
  for (let fault = firstDetected.indexOf(0); fault >= 0; fault = firstDetected.indexOf(0, fault + 1)) {
    missed.push(fault);
  }
  return missed;
}

/** More undetected faults than this are counted, but not listed in a report or marked in a netlist. */
const MOST_LISTED = 100_000;

/** The names of the first undetected faults. Where it is known that a fault has no test, its name says why. */
export function undetectedLabels({ names, nets }: UndetectedFaults, { grading, classification }: Results): string[] {
  const missed = grading && classification ? missedFaults(grading.firstDetected) : [];
  return Array.from({ length: Math.min(nets.length, MOST_LISTED) }, (_, index) => {
    const faultClass: FaultClass = classification?.classes[missed[index]] ?? FaultClass.Testable;
    const name = nameAt(names, index);
    return faultClass === FaultClass.Testable ? name : `${name} (${CLASS_NAMES[faultClass]})`;
  });
}
