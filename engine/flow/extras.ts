/** What is worked out on a finished design: the check of its droop, and what the scheme asks for beside its self-test. */
import type { Place } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';
import type { Call, Mode } from '../methods/declaration.js';
import type { TestSite } from '../methods/generator-site.js';
import { methodOf } from '../methods/registry.js';
import type { Extras } from '../methods/supply/extras.js';
import { localisation } from '../methods/supply/localisation.js';
import { blockCount } from '../sim/planes.js';
import { amountText } from '../supply/constants.js';
import { droopBound } from '../supply/droop-meter.js';
import { DroopTally } from '../supply/droop-share.js';
import type { AppliedTest } from './work.js';
import { appliedStimulus, stimulusOf } from './work.js';

export async function extrasOf(
  calls: Call[],
  site: TestSite,
  test: AppliedTest,
  mode: Mode,
): Promise<Extras | undefined> {
  const applied = { ...site, layout: test.layout, patterns: test.patterns, stimulus: () => stimulusOf(test) };
  const extras: Extras = { localised: await localisation(applied) };
  for (const call of calls) {
    Object.assign(extras, await methodOf(call, 'extra', mode).run(call, applied));
  }
  return Object.values(extras).some(Boolean) ? extras : undefined;
}

/** Refuses a test that takes the supply down to the threshold. Only where that is possible at all is it simulated. */
export async function checkHeadroom({ circuit, chip, pace }: TestSite, test: AppliedTest, at: Place): Promise<void> {
  const headroom = chip ? chip.volts - chip.constants.threshold : 0;
  if (!chip || droopBound(circuit, chip) < headroom) {
    return;
  }
  const tally = new DroopTally(circuit, chip, appliedStimulus(circuit, test), test.layout, test.patterns);
  const blocks = blockCount(test.patterns);
  for (let block = 0; block < blocks; block++) {
    pace.report('Estimating droop', block / blocks);
    await pace.breathe();
    tally.measureBlock(block);
    const { droop, pattern } = tally.share.worst;
    if (droop >= headroom) {
      const cause = `Pattern ${pattern} droops by ${amountText(droop, 'mV')} (IR estimate), which takes the supply`;
      const threshold = `past the threshold of ${amountText(chip.constants.threshold, 'V')}, where no gate switches.`;
      refuse(at, `${cause} ${threshold} Add bumps or power vias, or check the constants assumed.`);
    }
  }
}
