import { cubeText, FILLS } from '../engine/atpg/cube.js';
import type { FaultClass } from '../engine/atpg/fault-class.js';
import { CLASS_NAMES } from '../engine/atpg/fault-class.js';
import { generateTests as generate } from '../engine/atpg/generate-tests.js';
import type { Circuit } from '../engine/circuit/circuit.js';
import { faultNames, listStuckAtFaults } from '../engine/faults/stuck-at.js';
import { coveragePercent } from '../engine/flow/metrics.js';
import type { FaultReport } from './simulation.js';

export interface TestOptions {
  collapse?: boolean;
  /** How to set the bits that no fault needs; `random` by default. With `none` they stay X. */
  fill?: (typeof FILL_CHOICES)[number];
  /** The SAT conflicts after which a fault is aborted. */
  conflicts?: number;
}

export interface GeneratedTests extends FaultReport {
  patterns: string[];
  faults: (FaultReport['faults'][number] & { class: 'detected' | 'undetected' | 'redundant' | 'held' | 'aborted' })[];
}

const FILL_CHOICES = [...FILLS, 'none'] as const;

/** A short full-scan test for stuck-at faults, as `bistro atpg` makes it, on the calling thread. */
export async function generateTests(circuit: Circuit, options: TestOptions = {}): Promise<GeneratedTests> {
  const { collapse = true, fill = 'random', conflicts } = options;
  if (!FILL_CHOICES.includes(fill)) {
    throw new RangeError(`The fill must be one of ${FILL_CHOICES.join(', ')}.`);
  }
  const list = listStuckAtFaults(circuit, { collapse });
  const { patterns, classes, firstDetected } = await generate(circuit, list, { fill, conflicts });
  const faults = faultNames(circuit, list).map((name, fault) => ({
    name,
    pattern: firstDetected[fault] || null,
    class: firstDetected[fault] ? ('detected' as const) : CLASS_NAMES[classes[fault] as FaultClass],
  }));
  const detected = faults.filter(({ pattern }) => pattern !== null).length;
  return {
    patterns: patterns.map((cube) => cubeText(cube).toUpperCase()),
    total: list.count,
    detected,
    coverage: coveragePercent(detected, list.count),
    faults,
  };
}
