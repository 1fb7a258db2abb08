import type { Bit, Circuit } from '../circuit/circuit.js';
import { Role } from '../circuit/circuit.js';
import type { Fix } from '../circuit/problem.js';
import { listSome, refuse } from '../circuit/problem.js';
import { formatCount } from '../circuit/wording.js';
import { buildCompactor } from '../hardware/compactor.js';
import { HardwareBuilder } from '../hardware/hardware.js';
import { buildMasks, buildNonScanController, buildNonScanWrapper } from '../hardware/non-scan.js';
import { gateClocks } from '../hardware/topoff-switch.js';
import { drivenInputs } from '../hardware/wrapper.js';
import { range } from '../math/bits.js';
import type { TestSite } from '../methods/generator-site.js';
import { methodOf } from '../methods/registry.js';
import type { GeneratorProgram } from '../sim/generator-stimulus.js';
import { blockCount } from '../sim/planes.js';
import { GoodMachine } from '../sim/sequential/good-machine.js';
import type { SequentialSetup } from '../sim/sequential/sequence.js';
import { isKnown, NEVER, UNKNOWN, windowOf } from '../sim/sequential/sequence.js';
import { sequentialSetup, withResetsHeld } from '../sim/sequential/setup.js';
import type { StepSource } from '../sim/sequential/steps.js';
import { stepsOfStimulus } from '../sim/sequential/steps.js';
import { BLOCK } from '../sim/stimulus.js';
import { chooseCompactor } from './compaction.js';
import type { Design } from './design.js';
import { buildGenerator } from './generator.js';
import type { TestPlan } from './plan.js';
import type { Stored } from './sequence-topoff.js';
import { buildStoredPhase } from './sequence-topoff.js';
import { gatherSequence, sequenceFileOf } from './stored-sequence.js';
import { stimulusOf } from './work.js';

type Built = Pick<Design, 'patterns' | 'hardware' | 'generator' | 'topoff' | 'compactor' | 'nonScan' | 'model'>;

/** The hardware of a scheme for a sequential CUT without scan. */
export async function buildNonScanHardware(test: TestPlan, given: TestSite): Promise<Built> {
  const setup = sequentialSetup(given.circuit, test.start?.value ?? 'reset', test.cut);
  const circuit = withResetsHeld(given.circuit, setup);
  const site: TestSite = { ...given, circuit, nonScan: setup, patterns: randomPatternsOf(test, given) };
  if (drivenInputs(circuit).length === 0 || circuit.outputs.length === 0) {
    const needs = 'needs an output, and an input other than clocks and resets, to be tested without scan.';
    refuse(site.at, `'${test.cut.name}' ${needs} Give the scheme scan chains.`);
  }
  checkStandIns(site, setup);
  noteClear(site, setup);
  const stored = await codeSequence(test, site, setup);
  const patterns = site.patterns + (stored?.coded.vectors.length ?? 0);

  const builder = new HardwareBuilder();
  const control = buildNonScanController(builder, patterns, setup.start === 'reset' || site.patterns === 0);
  const random = site.patterns > 0 ? await buildGenerator(test.generator, site, builder, control) : undefined;
  const phase = stored && (await buildStoredPhase(builder, control, { stored, random, site }));
  const { output, reset } =
    phase ?? random ?? refuse(site.at, 'There is no fault to test. Give the scheme some patterns.');
  const wiring = { circuit, activeLevels: activeLevels(circuit, setup), clears: setup.cleared.length > 0 };
  buildNonScanWrapper(builder, control, { ...wiring, pattern: output, reset });

  const generator = random?.program ?? NO_GENERATOR;
  const steps = stepsOfStimulus(
    stimulusOf({ source: { generator }, continuation: phase?.topoff }),
    circuit.inputs.length,
    patterns,
  );
  const observedFrom = await findObserved({ ...site, patterns }, setup, steps);
  const recorded = stored?.sequence.recorded ?? [];
  recorded.forEach(({ output, from }) => (observedFrom[output] = from));
  const setUpClocks = control.preparing ? 1 + (phase?.firstWait ?? 0) : 0;
  const nonScan = { ...setup, observedFrom, recorded, setUpClocks };
  const compactor = chooseCompactor(test.compactor, site);
  const windows = observedFrom.map((_, output) => windowOf(nonScan, output));
  buildCompactor(builder, compactor, control, buildMasks(builder, control, { windows, patterns, reset }));
  gateClocks(builder);
  return {
    patterns,
    hardware: builder.hardware,
    generator,
    topoff: phase?.topoff,
    compactor,
    model: random?.model,
    nonScan,
  };
}

const NO_GENERATOR: GeneratorProgram = { gates: [], registers: [], reads: [], outputs: [], clocks: 1 };

/** A test that is given in full is applied alone, unless the scheme asks for random patterns too. */
function randomPatternsOf({ cut, topoff, generator, patterns }: TestPlan, site: TestSite): number {
  const members = cut.members ?? [cut];
  if (!topoff && (cut.members || cut.core)) {
    const cause = cut.core
      ? `'${cut.name}' has no netlist, so only its own test can be applied`
      : 'Several CUTs share a decoder';
    const item = cut.core && !cut.sequences ? 'topoff huffman(sequences: "FILE")' : 'topoff huffman()';
    refuse(site.at, `${cause}. Add: ${item}`);
  }
  const isGiven = topoff && members.every((member) => sequenceFileOf(topoff, member));
  const count = isGiven && !generator && !patterns ? 0 : site.patterns;
  if (count > 0 && isGiven && members.every(({ core }) => core)) {
    refuse(
      patterns?.at ?? site.at,
      "A core's responses to random patterns are not known. Leave out 'patterns' and 'generator'.",
    );
  }
  return count;
}

async function codeSequence(test: TestPlan, site: TestSite, { start }: SequentialSetup): Promise<Stored | undefined> {
  const { topoff: call, cut } = test;
  const method = call && methodOf(call, 'topoff', 'non-scan');
  if (!call || !method || !('code' in method)) {
    return undefined;
  }
  const needsRandom = site.patterns > 0 && (cut.members ?? [cut]).some((member) => !sequenceFileOf(call, member));
  const generator = needsRandom ? await trialGenerator(test, site) : NO_GENERATOR;
  const random = stepsOfStimulus(stimulusOf({ source: { generator } }), site.circuit.inputs.length, site.patterns);
  const sequence = await gatherSequence({ call, cut, start, site, random });
  if (sequence.cubes.length === 0) {
    const message = `Test generation finds nothing for ${call.method} to add, so no decoder is built.`;
    site.problems.push({ severity: 'info', message, at: call.at });
    return undefined;
  }
  return { method: call.method, sequence, coded: await method.code(call, sequence.cubes, site) };
}

/** The controller's count depends on what the generator misses, so the two are first built on trial. */
async function trialGenerator(test: TestPlan, site: TestSite): Promise<GeneratorProgram> {
  const trial = new HardwareBuilder();
  const control = buildNonScanController(trial, site.patterns, true);
  const { program } = await buildGenerator(test.generator, { ...site, problems: [] }, trial, control);
  return program;
}

function activeLevels({ inputs, held }: Circuit, { start, resetVector }: SequentialSetup): Map<number, Bit> {
  const levels = new Map<number, Bit>();
  resetVector.forEach((level, input) => {
    if (start === 'reset' && isKnown(level) && level !== held.get(inputs[input])) {
      levels.set(inputs[input], level);
    }
  });
  return levels;
}

/** The test can add nothing inside a black box, though its model has flip-flops that seem to ask for it. */
function checkStandIns({ circuit, at }: TestSite, { cleared }: SequentialSetup): void {
  const { flipFlops, roles, overrides } = circuit;
  const inside = range(flipFlops.length).filter(
    (index) => roles[flipFlops[index].q] === Role.Model && flipFlops[index].pins?.cell === undefined,
  );
  const unset = inside.filter((index) => cleared.includes(index));
  if (unset.length > 0) {
    const wayOut = "Lead a reset of the CUT to it and name that with 'reset', or use 'start unknown'.";
    refuse(
      at,
      `No reset sets ${flipFlopNames(circuit, unset)}, and no clear can be added inside a black box. ${wayOut}`,
    );
  }
  const repaired = new Set(overrides.map(({ net }) => net));
  const unruly = inside.filter((index) => {
    const { clock, resets = [] } = flipFlops[index].pins ?? {};
    return [...(clock ? [clock] : []), ...resets].some(({ net }) => repaired.has(net));
  });
  if (unruly.length > 0) {
    const needs =
      "A black box that a test runs through needs the CUT's clock and reset as they come in. Wire it so, or use scan.";
    refuse(at, `Logic makes the clock or the asynchronous reset of ${flipFlopNames(circuit, unruly)}. ${needs}`);
  }
}

function noteClear({ circuit, problems, at }: TestSite, { cleared }: SequentialSetup): void {
  if (cleared.length > 0) {
    const message =
      `No reset of the CUT sets ${flipFlopNames(circuit, cleared)}, so the test adds a synchronous clear to ` +
      `${cleared.length} of ${circuit.flipFlops.length} flip-flops, which counts in 'area'. 'start unknown' leaves the CUT as it is.`;
    problems.push({ severity: 'info', message, at });
  }
}

/** An output is observed once it is known for good. One that is unknown in the test's second half never is. */
async function findObserved(site: TestSite, setup: SequentialSetup, steps: StepSource): Promise<number[]> {
  const { circuit, patterns, pace } = site;
  const machine = new GoodMachine(circuit, setup).begin();
  const lastUnknown = circuit.outputs.map(() => 0);
  for (let block = 0; block < blockCount(patterns) && machine.state.includes(UNKNOWN); block++) {
    steps(block).forEach((step, lane) => {
      machine.apply(step);
      machine.outputs.forEach((value, output) => {
        if (!isKnown(value)) {
          lastUnknown[output] = block * BLOCK + lane + 1;
        }
      });
    });
    pace.report('Following the unknown state', (block * BLOCK) / patterns);
    await pace.breathe();
  }
  const { state } = machine;
  const unknown = [...state.keys()].filter((flipFlop) => !isKnown(state[flipFlop]));
  const last = unknown.length > 0 ? patterns / 2 : patterns - 1;
  const observedFrom = lastUnknown.map((pattern) => (pattern > last ? NEVER : pattern + 1));
  checkUnknowns(site, unknown, observedFrom);
  return observedFrom;
}

function checkUnknowns({ circuit, patterns, problems, at }: TestSite, unknown: number[], observedFrom: number[]): void {
  const masked = circuit.outputs.filter((_, output) => observedFrom[output] === NEVER).map(({ name }) => name);
  const fix: Fix = { kind: 'items', title: 'Start from reset', block: at, remove: ['start'], items: ['start reset'] };
  const count = `${unknown.length} of ${circuit.flipFlops.length} flip-flops`;
  const cause =
    unknown.length > 0
      ? `After ${formatCount(patterns)} patterns ${count} are still unknown: ${flipFlopNames(circuit, unknown)}.`
      : 'The outputs are unknown up to the last pattern.';
  const wayOut = "Use 'start reset', more patterns or scan.";
  if ((unknown.length > 0 && unknown.length === circuit.flipFlops.length) || masked.length === circuit.outputs.length) {
    refuse(at, `${cause} The circuit does not leave the unknown state, so there is no signature. ${wayOut}`, fix);
  }
  if (unknown.length > 0) {
    const loss = masked.length > 0 ? ` These outputs are masked throughout: ${listSome(masked)}.` : '';
    problems.push({ severity: 'warning', message: `${cause}${loss} ${wayOut}`, at, fix });
  }
}

function flipFlopNames({ names, flipFlops }: Circuit, indexes: number[]): string {
  return listSome(indexes.map((index) => names[flipFlops[index].q]));
}
