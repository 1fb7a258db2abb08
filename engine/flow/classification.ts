import { classifyFaults } from '../atpg/classify.js';
import type { Classification } from '../atpg/fault-class.js';
import { classificationOf, FaultClass } from '../atpg/fault-class.js';
import type { Pace } from '../sim/pace.js';
import { UNHURRIED } from '../sim/pace.js';
import type { Design } from './design.js';
import { metric } from './metrics.js';
import type { SchemePlan } from './plan.js';
import type { Grading } from './results.js';

/** A `brief` search is made unasked, so it must not hold up the other figures. */
export type Diligence = 'brief' | 'thorough';

const BRIEF = { conflicts: 2000, mostWork: 10e6 };
/** A brief search is not begun where the missed faults times the nets come to more. */
const BRIEF_SIZE = 20e6;

/** The search is thorough in a spec that requires a figure which needs it. */
export function diligenceFor(schemes: SchemePlan[]): Diligence {
  const required = schemes.flatMap(({ requirements }) => requirements.map((requirement) => metric(requirement.metric)));
  return required.some(({ needs }) => needs === 'classification') ? 'thorough' : 'brief';
}

/** Why a test misses what it misses. A brief search gives nothing unless it decides every fault. */
export async function classifyMisses(
  { circuit, faults }: Pick<Design, 'circuit' | 'faults'>,
  { firstDetected, total, detected }: Grading,
  diligence: Diligence,
  pace: Pace = UNHURRIED,
): Promise<Classification | undefined> {
  const isBrief = diligence === 'brief';
  if (isBrief && (total - detected) * circuit.drivers.length > BRIEF_SIZE) {
    return undefined;
  }
  const started = performance.now();
  const classes =
    detected === total
      ? new Uint8Array(total)
      : await classifyFaults(circuit, faults, firstDetected, { ...(isBrief && BRIEF), pace });
  // Only a scan test holds inputs. A fault that is redundant with scan is so without, too.
  const meant = faults.nonScan
    ? classes.map((each) => (each === FaultClass.Held ? FaultClass.Testable : each))
    : classes;
  const classification = classificationOf(meant, (performance.now() - started) / 1000);
  return isBrief && classification.aborted > 0 ? undefined : classification;
}
