import { refuse } from '../circuit/problem.js';
import type { FaultList } from '../faults/stuck-at.js';
import { buildCompactor } from '../hardware/compactor.js';
import type { Control, ScanControl } from '../hardware/controller.js';
import { buildPerClockController, buildScanController } from '../hardware/controller.js';
import { HardwareBuilder } from '../hardware/hardware.js';
import { gateClocks } from '../hardware/topoff-switch.js';
import type { Chain } from '../hardware/wrapper.js';
import { buildPerClockWrapper, buildScanWrapper } from '../hardware/wrapper.js';
import type { Mode } from '../methods/declaration.js';
import type { TestSite } from '../methods/generator-site.js';
import { methodOf } from '../methods/registry.js';
import { GeneratorStimulus } from '../sim/generator-stimulus.js';
import { addAccess } from './access.js';
import { chooseCompactor } from './compaction.js';
import type { Design } from './design.js';
import type { BuiltGenerator } from './generator.js';
import { buildGenerator, checkHoles } from './generator.js';
import { buildGuard, guardOf, guardWholeTest, unguarded, withGuard } from './guard.js';
import type { TestPlan } from './plan.js';
import { TopoffPhase } from './topoff.js';

type Assembly = Pick<Design, 'patterns' | 'hardware' | 'generator' | 'topoff' | 'compactor' | 'layout' | 'access'>;

/** Puts together the hardware of a per-clock or per-scan scheme. */
export async function buildHardware(
  test: TestPlan,
  site: TestSite,
  chains: Chain[],
  phase?: TopoffPhase,
): Promise<Assembly> {
  const { circuit } = site;
  const patterns = site.patterns + (phase?.patterns ?? 0);
  const { builder, control, scanControl, output, program } = await buildRandomPhase(test, site, patterns);
  if (!phase && !site.layout?.atSpeed && !test.skipsAdvice) {
    await checkHoles(unguarded(test), site, program);
  }
  const { channels, topoff } = (await phase?.build(builder, control, output)) ?? { channels: output };
  const { layout } = await guardWholeTest(test, site, {
    source: { generator: program },
    continuation: topoff,
    patterns,
  });
  const responses = scanControl
    ? buildScanWrapper(builder, { circuit, chains }, buildGuard(builder, scanControl, layout?.withheld), channels)
    : buildPerClockWrapper(builder, circuit, control, channels);
  const compactor = chooseCompactor(test.compactor, site);
  buildCompactor(builder, compactor, control, responses);
  gateClocks(builder);
  const built = { patterns, hardware: builder.hardware, generator: program, topoff, compactor, layout };
  return {
    ...built,
    access: test.access && addAccess(test.access, layout ? 'test-per-scan' : 'test-per-clock', builder, built),
  };
}

interface RandomPhase extends BuiltGenerator {
  builder: HardwareBuilder;
  control: Control;
  scanControl?: ScanControl;
}

/** The generator, and a controller for `patterns` in all. */
async function buildRandomPhase(test: TestPlan, site: TestSite, patterns: number): Promise<RandomPhase> {
  const builder = new HardwareBuilder();
  const scanControl = site.layout && buildScanController(builder, patterns, site.layout);
  const control = scanControl ?? buildPerClockController(builder, patterns);
  return { builder, control, scanControl, ...(await buildGenerator(test.generator, site, builder, control)) };
}

/** A top-off must know which of the random patterns test nothing. */
export async function guardRandomPhase(test: TestPlan, site: TestSite): Promise<TestSite> {
  const guard = guardOf(test);
  return guard && test.topoff ? withGuard(guard, site, await trialStimulus(test, site), site.patterns) : site;
}

/** The controller's count depends on what the generator misses, so the two are first built on trial. */
export async function encodeTopoff(
  test: TestPlan,
  site: TestSite,
  faults: FaultList,
  mode: Mode,
): Promise<TopoffPhase | undefined> {
  if (!test.topoff) {
    return undefined;
  }
  const method = methodOf(test.topoff, 'topoff', mode);
  if (!('encode' in method)) {
    return undefined;
  }
  if (site.patterns === 0) {
    refuse(test.patterns?.at ?? site.at, `${method.name} follows random patterns. Ask for at least 1.`);
  }
  const phase = new TopoffPhase(test.topoff, { ...site, faults }, await trialStimulus(test, site), site.read);
  await phase.encode(method);
  return phase;
}

/** The generator's patterns, for what must be decided before the hardware is built. */
export async function trialStimulus(test: TestPlan, site: TestSite): Promise<GeneratorStimulus> {
  const { program } = await buildRandomPhase(test, { ...site, problems: [] }, site.patterns);
  return new GeneratorStimulus(program);
}
