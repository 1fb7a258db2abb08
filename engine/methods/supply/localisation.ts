import type { Circuit } from '../../circuit/circuit.js';
import { Driver, netCount, patternOutputs } from '../../circuit/circuit.js';
import { countDetected } from '../../faults/detections.js';
import type { FaultList } from '../../faults/stuck-at.js';
import { someFaults } from '../../faults/stuck-at.js';
import { range } from '../../math/bits.js';
import { gateOfPin, isPin, outputSink, STEM } from '../../sim/line.js';
import type { ExtraSite } from '../method.js';
import { gradeTrial } from '../trial.js';
import type { Extras } from './extras.js';

/** Of the stuck-at faults that a two-tier test with test points detects, how many it sees on their own tier. */
export async function localisation(site: ExtraSite): Promise<Extras['localised']> {
  const { circuit, faults, chip, layout } = site;
  if (!circuit.testPoints || chip?.grid.tiers !== 2 || layout?.atSpeed || faults.partners) {
    return undefined;
  }
  const { tier } = chip.placement;
  const cellTiers = [...circuit.outputs.map(({ net }) => tier[net]), ...circuit.flipFlops.map(({ q }) => tier[q])];
  function tierOf(fault: number): number {
    const sink = faults.sink[fault];
    if (sink === STEM) {
      return tier[faults.net[fault]];
    }
    return isPin(circuit, sink) ? tier[gateOfPin(circuit, sink)] : cellTiers[sink - outputSink(circuit, 0)];
  }
  async function seenBy(cells: number): Promise<number> {
    let seen = 0;
    for (const own of [0, 1]) {
      const observed = observedAt(circuit, (cell) => cell < cells && cellTiers[cell] === own);
      const ofTier = range(faults.count).filter((fault) => tierOf(fault) === own);
      seen += await detectedBy(site, observed, someFaults(faults, ofTier));
    }
    return seen;
  }
  const detected = Math.max(1, await detectedBy(site, circuit, faults));
  return {
    withPoints: (100 * (await seenBy(cellTiers.length))) / detected,
    withoutPoints: (100 * (await seenBy(cellTiers.length - circuit.testPoints.points.length))) / detected,
  };
}

async function detectedBy(site: ExtraSite, circuit: Circuit, faults: FaultList): Promise<number> {
  const firstDetected = await gradeTrial({ ...site, circuit, faults }, site.stimulus(), 'Localising faults');
  return countDetected(firstDetected);
}

/** The same logic, in which the other cells capture a constant. `cell` counts the `patternOutputs`. */
function observedAt(circuit: Circuit, isKept: (cell: number) => boolean): Circuit {
  const zero = netCount(circuit);
  const captured = patternOutputs(circuit).map((net, cell) => (isKept(cell) ? net : zero));
  return {
    ...circuit,
    drivers: Uint8Array.from([...circuit.drivers, Driver.Zero]),
    faninStart: Int32Array.from([...circuit.faninStart, circuit.fanins.length]),
    outputs: circuit.outputs.map(({ name }, cell) => ({ name, net: captured[cell] })),
    flipFlops: circuit.flipFlops.map(({ q }, index) => ({ q, next: captured[circuit.outputs.length + index] })),
  };
}
