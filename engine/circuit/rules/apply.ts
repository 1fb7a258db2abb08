import type { CircuitBuilder } from '../builder.js';
import type { Circuit } from '../circuit.js';
import { boundBlackBoxes, driveBlackBoxOutputs } from './black-boxes.js';
import { repairClocks } from './clocks.js';
import { holdConstraints, type Declarations } from './declarations.js';
import { addFlipFlops } from './flip-flops.js';
import { openLatches } from './latches.js';
import { Repairs } from './repairs.js';
import { repairResets } from './resets.js';
import { resolveBuses } from './tri-states.js';

/**
 * Finds the netlist's clocks and resets, repairs whatever would let an unknown value or an uncontrolled edge into a
 * test, and builds the circuit. Each repair is explained in the builder's `problems`.
 */
export function applyTestRules(builder: CircuitBuilder, declared: Declarations = { clocks: [], resets: [] }): Circuit {
  const repairs = new Repairs(builder);
  holdConstraints(builder, declared);
  const boundaries = driveBlackBoxOutputs(repairs);
  const clocking = repairClocks(repairs, declared);
  repairResets(repairs, declared);
  resolveBuses(repairs);
  boundBlackBoxes(repairs, boundaries);
  openLatches(repairs);
  addFlipFlops(repairs, clocking);
  return builder.build();
}
