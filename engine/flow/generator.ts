import type { Control } from '../hardware/controller.js';
import type { Expression, Signal } from '../hardware/expression.js';
import { or } from '../hardware/expression.js';
import type { Literal } from '../hardware/gates.js';
import type { Block, HardwareBuilder } from '../hardware/hardware.js';
import { inputsOf } from '../hardware/hardware.js';
import { Lowering } from '../hardware/lowering.js';
import { buildCounter } from '../hardware/registers.js';
import { drivenInputs } from '../hardware/wrapper.js';
import type { GeneratorPlan, Mode } from '../methods/declaration.js';
import { isCall } from '../methods/declaration.js';
import type { GeneratorSite, TestSite } from '../methods/generator-site.js';
import { buildPlainLfsr } from '../methods/plain-lfsr.js';
import { methodOf } from '../methods/registry.js';
import type { GeneratorProgram } from '../sim/generator-stimulus.js';
import { GeneratorStimulus } from '../sim/generator-stimulus.js';
import type { RegisterStart } from '../sim/register-start.js';
import { CLEARED } from '../sim/register-start.js';

export interface BuiltGenerator {
  /** A bit for each chain, or for each input that the test drives. */
  output: Signal;
  /** Without scan: the present pattern is a reset. The program gives it as one more row. */
  reset?: Signal;
  program: GeneratorProgram;
}

/** Builds a scheme's generator, and cuts its gates out for the word-parallel simulation. */
export async function buildGenerator(
  plan: GeneratorPlan | undefined,
  test: TestSite,
  hardware: HardwareBuilder,
  control: Control,
): Promise<BuiltGenerator> {
  const withoutScan: Mode = test.nonScan ? 'non-scan' : 'test-per-clock';
  const mode = test.layout ? 'test-per-scan' : withoutScan;
  let reset: Signal | undefined;
  const block = hardware.block('generator', describe(plan));
  const starts = new Map<string, RegisterStart>();
  const site: GeneratorSite = {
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
    stimulusOf: (output) => new GeneratorStimulus(programOf(block.block, { output }, starts, site)),
    driveReset: (register) => (reset = register),
    async source(source, channels) {
      if (source && isCall(source)) {
        return methodOf(source, 'generator', mode).build(source, site, channels);
      }
      return buildPlainLfsr(source, site, channels);
    },
  };
  const output = await site.source(plan, test.layout?.chains.length ?? drivenInputs(test.circuit).length);
  return { output, reset, program: programOf(block.block, { output, reset }, starts, site) };
}

function programOf(
  block: Block,
  { output, reset }: { output: Expression; reset?: Signal },
  starts: Map<string, RegisterStart>,
  site: GeneratorSite,
): GeneratorProgram {
  const { restart, advance, nextPattern, pattern } = site.control;
  const lowering = new Lowering(block, { [restart.name]: 0n, [nextPattern.name]: 0n, [advance.name]: 1n });
  const registers = block.registers.map((register) => {
    const start = starts.get(register.signal.name);
    if (!start) {
      throw new Error(`The generator does not say what ${register.signal.name} holds at the start of a pattern.`);
    }
    return { leaf: lowering.bits(register.signal)[0], next: lowering.nextState(register), start };
  });
  if (inputsOf(block).some(({ name }) => name === pattern.name)) {
    const bits = lowering.bits(pattern);
    registers.push({ leaf: bits[0], next: bits, start: { modulus: site.patterns, clocks: 1 } });
  }
  const channels = lowering.bits(output);
  const outputs = site.layout ? channels : [...withHeldInputs(channels, site), ...(reset ? lowering.bits(reset) : [])];
  return { gates: lowering.network.gates, registers, outputs, clocks: site.clocks };
}

function withHeldInputs(channels: Literal[], { circuit }: TestSite): Literal[] {
  let next = 0;
  return circuit.inputs.map((net) => circuit.held.get(net) ?? channels[next++]);
}

function describe(plan: GeneratorPlan | undefined): string {
  return plan && isCall(plan) ? plan.method : 'LFSR';
}
