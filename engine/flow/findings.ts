import { CLASS_NAMES, FaultClass } from '../atpg/fault-class.js';
import type { Circuit } from '../circuit/circuit.js';
import { faultName } from '../faults/stuck-at.js';
import { range } from '../math/bits.js';
import { gateOfPin, isPin } from '../sim/line.js';
import type { Design } from './design.js';
import type { Grading, Results } from './results.js';

/** A scheme's results with what it takes to name their nets and faults. All of it is plain data. */
export interface Findings {
  circuit: Circuit;
  results: Results;
  /** There once `results.grading` is. */
  undetected?: UndetectedFaults;
}

export interface UndetectedFaults {
  names: string[];
  /** The net that each fault is on. */
  nets: Int32Array;
  /** The net whose line in the netlist shows the fault: for a branch, the gate that it enters. */
  sites: Int32Array;
}

export function undetectedFaults({ circuit, faults }: Design, { firstDetected }: Grading): UndetectedFaults {
  const missed = range(faults.count).filter((fault) => firstDetected[fault] === 0);
  function siteOf(fault: number): number {
    const sink = faults.sink[fault];
    return isPin(circuit, sink) ? gateOfPin(circuit, sink) : faults.net[fault];
  }
  return {
    names: missed.map((fault) => faultName(circuit, faults, fault)),
    nets: Int32Array.from(missed, (fault) => faults.net[fault]),
    sites: Int32Array.from(missed, siteOf),
  };
}

/** The names of the undetected faults. Where it is known that a fault has no test, its name says why. */
export function undetectedLabels({ names }: UndetectedFaults, { grading, classification }: Results): string[] {
  const classes = classification?.classes.filter((_, fault) => grading?.firstDetected[fault] === 0);
  return names.map((name, index) => {
    const faultClass: FaultClass = classes?.[index] ?? FaultClass.Testable;
    return faultClass === FaultClass.Testable ? name : `${name} (${CLASS_NAMES[faultClass]})`;
  });
}
