import type { Circuit } from '../circuit/circuit.js';
import type { Place, Problem } from '../circuit/problem.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Compactor } from '../hardware/compactor.js';
import type { Hardware } from '../hardware/hardware.js';
import type { Chain } from '../hardware/wrapper.js';
import type { Mode } from '../methods/declaration.js';
import type { TestSite } from '../methods/generator-site.js';
import { methodOf } from '../methods/registry.js';
import type { ModelOutline } from '../methods/sequence-models/model-outline.js';
import type { Extras } from '../methods/supply/extras.js';
import type { Supply } from '../power/capacitance.js';
import type { GeneratorProgram } from '../sim/generator-stimulus.js';
import type { Pace } from '../sim/pace.js';
import type { SequentialSetup } from '../sim/sequential/sequence.js';
import type { ScanLayout } from '../sim/stimulus.js';
import type { Chip } from '../supply/chip.js';
import type { Access } from './access.js';
import { buildHardware, encodeTopoff, guardRandomPhase, trialStimulus } from './assembly.js';
import { arrangeChains, layoutOf } from './chains.js';
import type { ReadFile } from './demand.js';
import { checkHeadroom, extrasOf } from './extras.js';
import { needsHoldCells } from './generator.js';
import { unguarded } from './guard.js';
import { checkItems, faultCallOf, modeOf } from './mode.js';
import { buildNonScanHardware } from './non-scan.js';
import { orderChains } from './ordering.js';
import type { TestPlan } from './plan.js';
import { DEFAULT_PATTERNS } from './plan.js';
import { appliedTestOf } from './simulate.js';
import { chipOf, ratedSupply, withPointsPlaced } from './supply.js';
import { withTestPoints } from './test-points.js';
import type { Topoff } from './topoff.js';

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

/** What all steps of a design share. */
type Commission = Pick<TestSite, 'patterns' | 'at' | 'problems' | 'pace' | 'read'>;

/** Works out a scheme on its circuit. `at` is where the scheme is named. Throws an `InputError` where it cannot be built. */
export async function designTest(test: TestPlan, at: Place, cut: Circuit, pace: Pace, read: ReadFile): Promise<Design> {
  const mode = modeOf(test, at, cut);
  const faultCall = faultCallOf(test, at);
  const faultMethod = methodOf(faultCall, 'faults', mode);
  const commission: Commission = { patterns: test.patterns?.count ?? DEFAULT_PATTERNS, at, problems: [], pace, read };
  checkItems(test, mode, commission);

  const bare = await prepareCircuit(test, mode, cut, commission);
  const { circuit, chip, problems } = bare;
  const supply = ratedSupply(test.supply, circuit);
  const { chains, scanned } = await layOutChains(test, mode, bare);
  const site = await guardRandomPhase(test, { ...scanned, ...(await faultMethod.atSpeed?.(faultCall, scanned)) });
  const faults = (await faultMethod.complete?.(faultCall, site, await trialStimulus(test, site))) ?? site.faults;
  const topoff = await encodeTopoff(test, site, faults, mode);
  const built = await (mode === 'non-scan'
    ? buildNonScanHardware(test, site)
    : buildHardware(test, site, chains, topoff));

  const scan = { chains, layout: site.layout, searchedOrder: test.scan?.order !== undefined };
  const design: Design = {
    circuit,
    mode,
    faultModel: faultCall.method,
    faults,
    ...scan,
    supply,
    chip,
    ...built,
    problems,
  };
  await checkHeadroom(site, appliedTestOf(design), test.supply?.at ?? at);
  return { ...design, extras: await extrasOf(test.extras ?? [], site, appliedTestOf(design), mode) };
}

/** The CUT on its supply and with its test points, and its faults. */
async function prepareCircuit(test: TestPlan, mode: Mode, cut: Circuit, commission: Commission): Promise<TestSite> {
  const faultCall = faultCallOf(test, commission.at);
  const listFaults = (of: Circuit): FaultList => methodOf(faultCall, 'faults', mode).list(faultCall, of);
  const chip = test.supply && (await chipOf(test.supply, cut, commission));
  const circuit = test.testPoints
    ? await withTestPoints(test.testPoints, { ...commission, circuit: cut, faults: listFaults(cut), chip }, mode)
    : cut;
  const listed = listFaults(circuit);
  const faults = mode === 'non-scan' ? { ...listed, nonScan: true } : listed;
  return { ...commission, circuit, faults, chip: chip && withPointsPlaced(chip, circuit) };
}

/** The chains in their final order, and the site with their layout. */
async function layOutChains(
  test: TestPlan,
  mode: Mode,
  site: TestSite,
): Promise<{ chains: Chain[]; scanned: TestSite }> {
  const { circuit, problems } = site;
  const arranged = test.scan ? arrangeChains(circuit, test.scan, problems) : [];
  const holdsOutputs = needsHoldCells({ ...test, generator: unguarded(test) }, circuit, mode);
  const siteOf = (chains: Chain[]): TestSite => ({
    ...site,
    layout: test.scan && { ...layoutOf(circuit, chains), holdsOutputs },
  });
  const chains = await orderChains(test, siteOf(arranged), arranged);
  return { chains, scanned: siteOf(chains) };
}
