import type { Circuit } from '../circuit/circuit.js';
import { refuse } from '../circuit/problem.js';
import type { Control } from '../hardware/controller.js';
import type { Expression, Signal } from '../hardware/expression.js';
import { or } from '../hardware/expression.js';
import type { Block, BlockBuilder, HardwareBuilder } from '../hardware/hardware.js';
import { inputsOf } from '../hardware/hardware.js';
import { Lowering } from '../hardware/lowering.js';
import { buildCounter } from '../hardware/registers.js';
import { drivenInputs, withHeldInputs } from '../hardware/wrapper.js';
import { noteCeiling } from '../methods/ceiling.js';
import type { GeneratorPlan, Mode } from '../methods/declaration.js';
import { isCall } from '../methods/declaration.js';
import type { GeneratorSite, TestSite } from '../methods/generator-site.js';
import { buildPlainLfsr } from '../methods/plain-lfsr.js';
import { methodOf } from '../methods/registry.js';
import type { ModelOutline } from '../methods/sequence-models/model-outline.js';
import type { GeneratorProgram, ProgramRegister } from '../sim/generator-stimulus.js';
import { GeneratorStimulus } from '../sim/generator-stimulus.js';
import type { RegisterStart } from '../sim/register-start.js';
import { CLEARED } from '../sim/register-start.js';
import type { TestPlan } from './plan.js';

export interface BuiltGenerator {
  /** A bit for each chain, or for each input that the test drives. */
  output: Signal;
  /** Without scan: the present pattern is a reset. The program gives it as one more row. */
  reset?: Expression;
  model?: ModelOutline;
  program: GeneratorProgram;
}

interface OpenSite extends GeneratorSite {
  reset?: Expression;
  model?: ModelOutline;
  programOf(outputs: { output: Expression; reset?: Expression }): GeneratorProgram;
}

/** Builds a scheme's generator, and cuts its gates out for the word-parallel simulation. */
export async function buildGenerator(
  plan: GeneratorPlan | undefined,
  test: TestSite,
  hardware: HardwareBuilder,
  control: Control,
): Promise<BuiltGenerator> {
  const site = openSite(test, hardware.block('generator', describe(plan)), control);
  const output = await site.source(plan, test.layout?.chains.length ?? drivenInputs(test.circuit).length);
  return { output, reset: site.reset, model: site.model, program: site.programOf({ output, reset: site.reset }) };
}

/** A place to build a generator in, which keeps track of what the word-parallel simulation must know. */
export function openSite(test: TestSite, block: BlockBuilder, control: Control): OpenSite {
  const withoutScan: Mode = test.nonScan ? 'non-scan' : 'test-per-clock';
  const mode = test.layout ? 'test-per-scan' : withoutScan;
  const starts = new Map<string, RegisterStart>();
  const site: OpenSite = {
    ...test,
    block,
    control,
    clocks: test.layout?.shifts ?? 1,
    register(name, width, start, comment) {
      const register = block.register(name, width, { comment });
      starts.set(register.name, start);
      return register;
    },
    counter(name, modulus, perPattern = false) {
      const clear = perPattern ? or(control.restart, control.nextPattern) : control.restart;
      const counter = buildCounter(block, name, { modulus, clear, advance: control.advance });
      starts.set(counter.count.name, perPattern ? CLEARED : { modulus, clocks: site.clocks });
      return counter;
    },
    programOf: (outputs) => programOf(block.block, outputs, starts, site),
    stimulusOf: (output) => new GeneratorStimulus(site.programOf({ output })),
    channelsOf: (output) => new GeneratorStimulus(programOf(block.block, { output, isRaw: true }, starts, site)),
    showModel: (model) => (site.model = model),
    driveReset: (register) => (site.reset = register),
    async source(source, channels) {
      if (source && isCall(source)) {
        return methodOf(source, 'generator', mode).build(source, site, channels);
      }
      return buildPlainLfsr(source, site, channels);
    },
  };
  return site;
}

/** Says so where a scan generator's holes put testable faults out of reach. */
export async function checkHoles(
  plan: GeneratorPlan | undefined,
  site: TestSite,
  program: GeneratorProgram,
): Promise<void> {
  const call = plan && site.layout && isCall(plan) ? plan : undefined;
  const holes = call && methodOf(call, 'generator', 'test-per-scan').holes?.(call);
  if (call && holes) {
    await noteCeiling(call, holes, site, new GeneratorStimulus(program));
  }
}

/** Whether the generator asks for output-holding scan cells. They replace flip-flops, so a library's cells cannot have them. */
export function needsHoldCells({ generator }: TestPlan, circuit: Circuit, mode: Mode): boolean {
  if (!generator || !isCall(generator) || !methodOf(generator, 'generator', mode).holdsOutputs?.(generator)) {
    return false;
  }
  if (circuit.flipFlops.some(({ pins }) => pins?.cell !== undefined)) {
    refuse(
      generator.at,
      "Output-holding scan cells cannot stand in for a library's flip-flops. Leave out 'hold', or start from RTL.",
    );
  }
  return true;
}

function programOf(
  block: Block,
  { output, reset, isRaw }: { output: Expression; reset?: Expression; isRaw?: boolean },
  starts: Map<string, RegisterStart>,
  site: GeneratorSite,
): GeneratorProgram {
  const { restart, advance, nextPattern, pattern } = site.control;
  const lowering = new Lowering(block, { [restart.name]: 0n, [nextPattern.name]: 0n, [advance.name]: 1n });
  const registers = block.registers.map((register): ProgramRegister => {
    const start = starts.get(register.signal.name);
    if (!start) {
      throw new Error(`The generator does not say what ${register.signal.name} holds at the start of a pattern.`);
    }
    return { leaf: lowering.bits(register.signal)[0], next: lowering.nextState(register), start };
  });
  if (inputsOf(block).some(({ name }) => name === pattern.name)) {
    const bits = lowering.bits(pattern);
    registers.push({ leaf: bits[0], next: bits, start: { modulus: site.patterns, clocks: 1 }, borrowed: true });
  }
  const channels = lowering.bits(output);
  const outputs = site.layout || isRaw ? channels : withHeldInputs(site.circuit, channels);
  if (reset && !site.layout) {
    outputs.push(...lowering.bits(reset));
  }
  return { gates: lowering.network.gates, reads: lowering.reads, registers, outputs, clocks: site.clocks };
}

function describe(plan: GeneratorPlan | undefined): string {
  return plan && isCall(plan) ? plan.method : 'LFSR';
}
