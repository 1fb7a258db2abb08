import type { Circuit } from '../circuit/circuit.js';
import { patternInputs } from '../circuit/circuit.js';
import { STEM } from '../sim/line.js';
import type { AtSpeed } from '../hardware/pacer.js';
import type { ScanLayout } from '../sim/stimulus.js';
import type { Detection, Path } from './path-delay.js';
import type { FaultList } from './stuck-at.js';
import { listStuckAtFaults } from './stuck-at.js';

/**
 * A slow rise and a slow fall on every line. A line that is slow to leave a value is stuck at it under the second
 * vector, if it had that value under the first. A gate's input and output then differ, so nothing is collapsed.
 */
export function listTransitionFaults(circuit: Circuit, layout: ScanLayout): FaultList {
  return { ...listStuckAtFaults(circuit, { collapse: false }), timed: layout };
}

export function listPathFaults(list: Path[], detection: Detection, layout: ScanLayout): FaultList {
  return {
    count: list.length,
    net: Int32Array.from(list, (path) => path.source),
    sink: new Int32Array(list.length).fill(STEM),
    value: Uint8Array.from(list, (path) => path.from),
    timed: layout,
    paths: { list, detection },
  };
}

/** The layout of a stuck-at scheme, changed to launch in the given way. */
export function atSpeedLayout(layout: ScanLayout, atSpeed: AtSpeed): ScanLayout {
  return { ...layout, atSpeed, shifts: layout.shifts + Number(atSpeed.launch === 'shift') };
}

/** Stands in where no chains are laid out. From scan-in: the driven inputs, then the flip-flops, in the netlist's order. */
export function oneChain(circuit: Circuit): ScanLayout {
  const cells = patternInputs(circuit).flatMap((net, drives) => (circuit.held.has(net) ? [] : [{ drives }]));
  return { shifts: cells.length, chains: [cells] };
}
