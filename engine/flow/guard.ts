import { refuse } from '../circuit/problem.js';
import { counted, formatCount } from '../circuit/wording.js';
import { undetectedIn } from '../faults/detections.js';
import type { ScanControl } from '../hardware/controller.js';
import { and, equals, not, or } from '../hardware/expression.js';
import type { HardwareBuilder } from '../hardware/hardware.js';
import { PINS } from '../hardware/pins.js';
import type { Call, GeneratorPlan } from '../methods/declaration.js';
import { isCall } from '../methods/declaration.js';
import type { TestSite } from '../methods/generator-site.js';
import { sourceOf } from '../methods/generators/source.js';
import { methodOf } from '../methods/registry.js';
import { gradeTrial } from '../methods/trial.js';
import { CaptureMeter } from '../power/capture-meter.js';
import { blockCount } from '../sim/planes.js';
import type { Stimulus } from '../sim/stimulus.js';
import { BLOCK } from '../sim/stimulus.js';
import { coveragePercent, formatMetric } from './metrics.js';
import type { TestPlan } from './plan.js';
import type { AppliedTest } from './work.js';
import { stimulusOf } from './work.js';

const TASK = 'Guarding the captures';

export interface Guard {
  call: Call;
  /** In percent. */
  limit: number;
}

export function guardOf({ scan, generator }: TestPlan): Guard | undefined {
  return scan && guardIn(generator).guard;
}

/** The generator inside a guard. */
export function unguarded({ scan, generator }: TestPlan): GeneratorPlan | undefined {
  return scan ? guardIn(generator).guarded : generator;
}

/** Guards all of a scheme's patterns, if it asks for that, and tells the user the outcome. */
export async function guardWholeTest(test: TestPlan, site: TestSite, applied: AppliedTest): Promise<TestSite> {
  const guard = guardOf(test);
  if (!guard) {
    return site;
  }
  const stimulus = stimulusOf(applied);
  const guarded = await withGuard(guard, site, stimulus, applied.patterns);
  await reportGuard(guard, guarded, stimulus, applied.patterns);
  return guarded;
}

function guardIn(plan: GeneratorPlan | undefined): { guard?: Guard; guarded?: GeneratorPlan } {
  const call = plan && isCall(plan) ? plan : undefined;
  const limit = call && methodOf(call, 'generator', 'test-per-scan').captureLimit?.(call);
  if (!call || limit === undefined) {
    return { guarded: plan };
  }
  const { guard, guarded } = guardIn(sourceOf(call));
  return { guard: { call, limit: Math.min(limit, guard?.limit ?? limit) }, guarded };
}

/** The site, its layout now saying which of the first `patterns` of `stimulus` get no capture. */
export async function withGuard(
  { call, limit }: Guard,
  site: TestSite,
  stimulus: Stimulus,
  patterns: number,
): Promise<TestSite> {
  const { circuit, layout, pace } = site;
  if (layout?.atSpeed?.launch === 'shift') {
    refuse(
      call.at,
      `${call.method} cannot withhold a launch that is a shift. Launch on capture, or calm the shifts with lca or hra.`,
    );
  }
  // Behind output-holding cells a capture toggles nothing.
  if (!layout || layout.holdsOutputs) {
    return site;
  }
  const meter = new CaptureMeter(circuit, stimulus, layout, patterns);
  const withheld: number[] = [];
  for (let block = 0; block < blockCount(patterns); block++) {
    meter.measure(block).weights.forEach((weight, lane) => {
      if ((100 * weight) / meter.fullWeight > limit) {
        withheld.push(block * BLOCK + lane);
      }
    });
    pace.report(TASK, (block * BLOCK) / patterns);
    await pace.breathe();
  }
  return { ...site, layout: { ...layout, withheld } };
}

async function reportGuard({ call }: Guard, site: TestSite, stimulus: Stimulus, patterns: number): Promise<void> {
  const { layout, faults } = site;
  if (!layout?.withheld?.length) {
    site.problems.push({
      severity: 'info',
      message: 'No capture passes the limit, so no guard is built.',
      at: call.at,
    });
    return;
  }
  const missedIn = async (trial: TestSite): Promise<number> =>
    undetectedIn(await gradeTrial(trial, stimulus, TASK, patterns)).length;
  const missed = await missedIn(site);
  const missedAnyway = await missedIn({ ...site, layout: { ...layout, withheld: undefined } });
  const coverage = (misses: number): string =>
    formatMetric('coverage', coveragePercent(faults.count - misses, faults.count));
  const message =
    `The guard withholds ${formatCount(layout.withheld.length)} of ${formatCount(patterns)} captures. That loses ` +
    `${counted(missed - missedAnyway, 'fault')}: coverage is ${coverage(missed)}, and would be ${coverage(missedAnyway)} without it.`;
  site.problems.push({ severity: 'info', message, at: call.at });
}

/** Returns the control as the wrapper cells must see it: with no capture where one is withheld. */
export function buildGuard(hardware: HardwareBuilder, control: ScanControl, withheld: number[] = []): ScanControl {
  if (withheld.length === 0) {
    return control;
  }
  const block = hardware.block('guard', `withholds ${withheld.length} captures`);
  const heavy = block.wire(PINS.heavy, or(...withheld.map((pattern) => equals(control.pattern, pattern))));
  block.wire(
    PINS.withhold,
    and(control.testing, not(control.scanEnable), heavy),
    'Keeps the coming edge from the CUT.',
  );
  return { ...control, nextPattern: block.wire('wrapper_captures', and(control.nextPattern, not(heavy))) };
}
