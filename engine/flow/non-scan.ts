import type { Bit, Circuit } from '../circuit/circuit.js';
import type { Fix } from '../circuit/problem.js';
import { listSome, refuse } from '../circuit/problem.js';
import { buildCompactor } from '../hardware/compactor.js';
import { HardwareBuilder } from '../hardware/hardware.js';
import { buildMasks, buildNonScanController, buildNonScanWrapper } from '../hardware/non-scan.js';
import { drivenInputs } from '../hardware/wrapper.js';
import type { TestSite } from '../methods/generator-site.js';
import { GeneratorStimulus } from '../sim/generator-stimulus.js';
import { blockCount } from '../sim/planes.js';
import { GoodMachine } from '../sim/sequential/good-machine.js';
import type { SequentialSetup } from '../sim/sequential/sequence.js';
import { isKnown, NEVER, UNKNOWN } from '../sim/sequential/sequence.js';
import { sequentialSetup, withResetsHeld } from '../sim/sequential/setup.js';
import type { StepSource } from '../sim/sequential/steps.js';
import { stepsOfStimulus } from '../sim/sequential/steps.js';
import { BLOCK } from '../sim/stimulus.js';
import { chooseCompactor } from './compaction.js';
import type { Design } from './design.js';
import { buildGenerator } from './generator.js';
import type { TestPlan } from './plan.js';

/** The hardware of a scheme for a sequential CUT without scan. */
export async function buildNonScanHardware(
  test: TestPlan,
  given: TestSite,
): Promise<Pick<Design, 'hardware' | 'generator' | 'compactor' | 'nonScan' | 'model'>> {
  const { patterns } = given;
  const setup = sequentialSetup(given.circuit, test.start?.value ?? 'reset', test.cut);
  const circuit = withResetsHeld(given.circuit, setup);
  const site: TestSite = { ...given, circuit, nonScan: setup };
  if (drivenInputs(circuit).length === 0 || circuit.outputs.length === 0) {
    const needs = 'needs an output, and an input other than clocks and resets, to be tested without scan.';
    refuse(site.at, `'${test.cut.name}' ${needs} Give the scheme scan chains.`);
  }
  noteClear(site, setup);

  const builder = new HardwareBuilder();
  const control = buildNonScanController(builder, patterns, setup.start === 'reset');
  const { output, reset, program, model } = await buildGenerator(test.generator, site, builder, control);
  const wiring = { circuit, activeLevels: activeLevels(circuit, setup), clears: setup.cleared.length > 0 };
  buildNonScanWrapper(builder, control, { ...wiring, pattern: output, reset });

  const steps = stepsOfStimulus(new GeneratorStimulus(program), circuit.inputs.length, patterns);
  const observedFrom = await findObserved(site, setup, steps);
  const compactor = chooseCompactor(test.compactor, site);
  buildCompactor(builder, compactor, control, buildMasks(builder, control, { observedFrom, patterns, reset }));
  return { hardware: builder.hardware, generator: program, compactor, model, nonScan: { ...setup, observedFrom } };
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
      machine.outputs.forEach((value, output) => isKnown(value) || (lastUnknown[output] = block * BLOCK + lane + 1));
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
      ? `After ${patterns.toLocaleString('en-US')} patterns ${count} are still unknown: ${flipFlopNames(circuit, unknown)}.`
      : 'The outputs are unknown up to the last pattern.';
  const wayOut = "Use 'start reset', more patterns or scan.";
  if (unknown.length === circuit.flipFlops.length || masked.length === circuit.outputs.length) {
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
