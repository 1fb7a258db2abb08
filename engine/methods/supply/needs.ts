import { refuse } from '../../circuit/problem.js';
import type { ScanLayout } from '../../sim/stimulus.js';
import type { Chip } from '../../supply/chip.js';
import type { Call } from '../declaration.js';
import type { TestSite } from '../generator-site.js';

/** The scheme's chip. Refuses a call in a scheme that has none, or one of too few tiers. */
export function chipFor(call: Call, { chip }: Pick<TestSite, 'chip'>, tiers = 1): Chip {
  if (!chip) {
    const advice = "Declare 'supply core for CUT { tiers 2 }' and put 'supply core' in the scheme.";
    refuse(call.at, `${call.method} needs a supply. ${advice}`);
  }
  if (chip.grid.tiers < tiers) {
    refuse(call.at, `${call.method} is for the vias between two tiers. Put 'tiers 2' in the supply.`);
  }
  return chip;
}

/** The layout of a scheme that tests transition faults. Refuses a call in any other. */
export function transitionLayoutFor(call: Call, { layout, faults }: TestSite): ScanLayout {
  if (!layout?.atSpeed || faults.paths) {
    refuse(call.at, `${call.method} is for a test of transition faults. Put 'faults transition()' in the scheme.`);
  }
  return layout;
}
