import { heldCube, X } from '../../atpg/cube.js';
import type { Circuit, TestPoint } from '../../circuit/circuit.js';
import { insertTestPoints } from '../../circuit/test-points.js';
import { randomStimulus } from '../../faults/random-stimulus.js';
import type { FaultList } from '../../faults/stuck-at.js';
import { listStuckAtFaults } from '../../faults/stuck-at.js';
import { rowOf } from '../../sim/planes.js';
import type { Stimulus } from '../../sim/stimulus.js';
import type { TestPointSite } from '../method.js';
import { gradeTrial } from '../trial.js';

/** Some test points, and what random patterns detect with them. The faults keep their numbers from trial to trial. */
export interface Trial {
  points: TestPoint[];
  circuit: Circuit;
  faults: FaultList;
  patterns: number;
  firstDetected: Int32Array;
}

/** A longer test is tried on this many patterns. */
const MOST_PATTERNS = 131_072;

/** The scheme's own patterns depend on its chains, and so on the points. Uniform random ones stand in for them. */
export async function tryPoints(points: TestPoint[], site: TestPointSite): Promise<Trial> {
  const circuit = insertTestPoints(site.circuit, points);
  const faults = listStuckAtFaults(circuit);
  const patterns = Math.min(site.patterns, MOST_PATTERNS);
  const pace = { ...site.pace, report: () => undefined };
  const firstDetected = await gradeTrial({ ...site, circuit, faults, patterns, pace }, stimulusFor(circuit), '');
  return { points, circuit, faults, patterns, firstDetected };
}

function stimulusFor(circuit: Circuit): Stimulus {
  const held = heldCube(circuit);
  const random = randomStimulus(held.length);
  return {
    fill(first, planes) {
      random.fill(first, planes);
      held.forEach((bit, input) => {
        if (bit !== X) {
          rowOf(planes, input).fill(-bit);
        }
      });
    },
  };
}
