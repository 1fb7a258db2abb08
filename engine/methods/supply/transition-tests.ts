/** What the methods that work on a stored at-speed test have in common. A pattern sets the inputs of the `TwoFrames`. */
import type { Cube } from '../../atpg/cube.js';
import type { TestSet } from '../../atpg/generate-tests.js';
import { generateTests } from '../../atpg/generate-tests.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { FaultList } from '../../faults/stuck-at.js';
import type { Pace } from '../../sim/pace.js';
import type { ScanLayout, Stimulus } from '../../sim/stimulus.js';
import { BLOCK } from '../../sim/stimulus.js';
import { storedStimulus } from '../../sim/stored-stimulus.js';
import { loadOf } from '../../sim/two-frames.js';
import type { Chip } from '../../supply/chip.js';
import type { Stress } from '../../supply/droop-meter.js';
import { DroopMeter } from '../../supply/droop-meter.js';
import { Remembered } from '../../supply/remembered.js';

/** The SAT conflicts after which a fault is given up. */
export const CONFLICTS = 100;

const generated = new Remembered<TestSet>();

/** A compacted test, filled at random, as a tool that knows nothing of droop makes it. */
export function plainTests(circuit: Circuit, faults: FaultList, pace: Pace): Promise<TestSet> {
  const key = JSON.stringify([faults.timed, faults.net.join(), faults.sink.join(), faults.value.join()]);
  return generated.get(circuit, key, () => generateTests(circuit, faults, { conflicts: CONFLICTS, pace }));
}

export type Gauge = (patterns: Cube[]) => Stress[];

/** Gives the droop and delay of patterns, just as they will be reported once the patterns are in the test. */
export function gaugeOf(circuit: Circuit, chip: Chip, layout: ScanLayout): Gauge {
  let loads: Uint8Array[] = [];
  const stimulus: Stimulus = { fill: (_, planes) => storedStimulus(loads).fill(0, planes) };
  const meter = new DroopMeter(circuit, chip, stimulus, { ...layout, withheld: undefined });
  return (patterns) => {
    const stresses: Stress[] = [];
    for (let first = 0; first < patterns.length; first += BLOCK) {
      loads = patterns.slice(first, first + BLOCK).map((pattern) => loadOf(circuit, layout, pattern));
      stresses.push(...meter.measureBlock(0, loads.length));
    }
    return stresses;
  };
}
