import type { Circuit } from '../circuit/circuit.js';
import type { Place, Problem } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Compactor } from '../hardware/compactor.js';
import { buildCompactor } from '../hardware/compactor.js';
import type { Control, ScanControl } from '../hardware/controller.js';
import { buildPerClockController, buildScanController } from '../hardware/controller.js';
import type { Hardware } from '../hardware/hardware.js';
import { HardwareBuilder } from '../hardware/hardware.js';
import { gateClocks } from '../hardware/topoff-switch.js';
import type { Chain } from '../hardware/wrapper.js';
import { buildPerClockWrapper, buildScanWrapper, drivenInputs } from '../hardware/wrapper.js';
import type { Call, Mode } from '../methods/declaration.js';
import type { TestSite } from '../methods/generator-site.js';
import { methodOf } from '../methods/registry.js';
import type { ModelOutline } from '../methods/sequence-models/model-outline.js';
import type { Extras } from '../methods/supply/extras.js';
import type { Supply } from '../power/capacitance.js';
import type { GeneratorProgram } from '../sim/generator-stimulus.js';
import { GeneratorStimulus } from '../sim/generator-stimulus.js';
import type { Pace } from '../sim/pace.js';
import type { SequentialSetup } from '../sim/sequential/sequence.js';
import type { ScanLayout } from '../sim/stimulus.js';
import type { Chip } from '../supply/chip.js';
import type { Access } from './access.js';
import { addAccess } from './access.js';
import { arrangeChains, layoutOf } from './chains.js';
import { chooseCompactor } from './compaction.js';
import type { ReadFile } from './demand.js';
import { checkHeadroom, extrasOf } from './extras.js';
import type { BuiltGenerator } from './generator.js';
import { buildGenerator, checkHoles, needsHoldCells } from './generator.js';
import { buildGuard, guardOf, guardWholeTest, unguarded, withGuard } from './guard.js';
import { needWholeResponses } from './masking.js';
import { buildNonScanHardware } from './non-scan.js';
import { orderChains } from './ordering.js';
import type { TestPlan } from './plan.js';
import { DEFAULT_PATTERNS } from './plan.js';
import { appliedTestOf } from './simulate.js';
import { chipOf, ratedSupply, withPointsPlaced } from './supply.js';
import { withTestPoints } from './test-points.js';
import type { Topoff } from './topoff.js';
import { TopoffPhase } from './topoff.js';

/** A circuit with its chains and test hardware worked out. Plain data, and the same whatever the scheme is called. */
export interface Design {
  circuit: Circuit;
  mode: Mode;
  patterns: number;
  faultModel: string;
  faults: FaultList;
  /** Empty without scan. */
  chains: Chain[];
  layout?: ScanLayout;
  nonScan?: SequentialSetup;
  /** The order of the cells comes from a method, not from the spec. */
  searchedOrder?: boolean;
  model?: ModelOutline;
  /** Where power can be given in mW. */
  supply?: Supply;
  chip?: Chip;
  extras?: Extras;
  hardware: Hardware;
  generator: GeneratorProgram;
  /** Its patterns are the last of `patterns`. */
  topoff?: Topoff;
  compactor: Compactor;
  access?: Access;
  /** Warnings and notes. Errors are thrown. */
  problems: Problem[];
}

/** Works out a scheme on its circuit. `at` is where the scheme is named. Throws an `InputError` where it cannot be built. */
export async function designTest(test: TestPlan, at: Place, cut: Circuit, pace: Pace, read: ReadFile): Promise<Design> {
  const mode = modeOf(test, at, cut);
  const patterns = test.patterns?.count ?? DEFAULT_PATTERNS;
  const faultCall: Call = test.faults ?? { method: 'stuck_at', arguments: {}, at };
  const faultMethod = methodOf(faultCall, 'faults', mode);
  const listFaults = (of: Circuit): FaultList => faultMethod.list(faultCall, of);
  if (test.findsMasked) {
    needWholeResponses(faultCall.method, mode, "'masked'", at);
  }
  if (test.access) {
    methodOf(test.access, 'access', mode);
  }
  const problems: Problem[] = [];
  if (test.supply && test.cut.core) {
    refuse(test.supply.at, `'${test.cut.name}' has no netlist to put on a supply. Take 'supply' out of the scheme.`);
  }
  const bareChip = test.supply && (await chipOf(test.supply, cut, { problems, pace, read }));
  const circuit = test.testPoints
    ? await withTestPoints(
        test.testPoints,
        { circuit: cut, faults: listFaults(cut), chip: bareChip, patterns, at, problems, pace, read },
        mode,
      )
    : cut;
  const listed = listFaults(circuit);
  const faults = mode === 'non-scan' ? { ...listed, nonScan: true } : listed;
  const supply = ratedSupply(test.supply, circuit);
  const chip = bareChip && withPointsPlaced(bareChip, circuit);
  if (test.start && mode !== 'non-scan') {
    const message = `'start' is for a sequential CUT without scan, and has no effect on a ${mode} scheme.`;
    problems.push({ severity: 'info', message, at: test.start.at });
  }
  const arranged = test.scan ? arrangeChains(circuit, test.scan, problems) : [];
  const holdsOutputs = needsHoldCells({ ...test, generator: unguarded(test) }, circuit, mode);
  const siteOf = (chains: Chain[]): TestSite => {
    const layout = test.scan && { ...layoutOf(circuit, chains), holdsOutputs };
    return { circuit, faults, layout, chip, patterns, at, problems, pace, read };
  };
  const chains = await orderChains(test, siteOf(arranged), arranged);
  const timed = { ...siteOf(chains), ...(await faultMethod.atSpeed?.(faultCall, siteOf(chains))) };
  const site = await guardRandomPhase(test, timed);
  const graded = (await faultMethod.complete?.(faultCall, site, await trialStimulus(test, site))) ?? site.faults;
  const topoff = await encodeTopoff(test, site, graded, mode, read);
  const built = await (mode === 'non-scan'
    ? buildNonScanHardware(test, site)
    : buildHardware(test, site, chains, topoff));
  const scan = { chains, layout: site.layout, searchedOrder: test.scan?.order !== undefined };
  const design: Design = {
    circuit,
    mode,
    faultModel: faultCall.method,
    faults: graded,
    ...scan,
    supply,
    chip,
    ...built,
    problems,
  };
  await checkHeadroom(site, appliedTestOf(design), test.supply?.at ?? at);
  return { ...design, extras: await extrasOf(test.extras ?? [], site, appliedTestOf(design), mode) };
}

async function buildHardware(
  test: TestPlan,
  site: TestSite,
  chains: Chain[],
  phase?: TopoffPhase,
): Promise<Pick<Design, 'patterns' | 'hardware' | 'generator' | 'topoff' | 'compactor' | 'layout' | 'access'>> {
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
  return { ...built, access: test.access && addAccess(test.access, modeOf(test, site.at, circuit), builder, built) };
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
async function guardRandomPhase(test: TestPlan, site: TestSite): Promise<TestSite> {
  const guard = guardOf(test);
  return guard && test.topoff ? withGuard(guard, site, await trialStimulus(test, site), site.patterns) : site;
}

/** The controller's count depends on what the generator misses, so the two are first built on trial. */
async function encodeTopoff(
  test: TestPlan,
  site: TestSite,
  faults: FaultList,
  mode: Mode,
  read: ReadFile,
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
  const phase = new TopoffPhase(test.topoff, { ...site, faults }, await trialStimulus(test, site), read);
  await phase.encode(method);
  return phase;
}

async function trialStimulus(test: TestPlan, site: TestSite): Promise<GeneratorStimulus> {
  const { program } = await buildRandomPhase(test, { ...site, problems: [] }, site.patterns);
  return new GeneratorStimulus(program);
}

function modeOf(test: TestPlan, at: Place, circuit: Circuit): Mode {
  if (test.scan && (test.cut.core || test.cut.members)) {
    const cause = test.cut.core
      ? `'${test.cut.name}' has no netlist to put chains into`
      : 'CUTs share a decoder only without scan';
    refuse(at, `${cause}. Take 'scan' out of the scheme.`);
  }
  if (test.scan) {
    return 'test-per-scan';
  }
  if (circuit.flipFlops.length > 0 || test.cut.core || test.cut.members) {
    return 'non-scan';
  }
  if (circuit.inputs.length > 0 && drivenInputs(circuit).length === 0) {
    refuse(at, `Every input of '${test.cut.name}' is constrained, so the test has none to drive. Free at least one.`);
  }
  if (circuit.inputs.length === 0 || circuit.outputs.length === 0) {
    refuse(at, `'${test.cut.name}' needs an input that the test can drive, and an output. Check its netlist.`);
  }
  return 'test-per-clock';
}
