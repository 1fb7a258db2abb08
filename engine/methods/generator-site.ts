import type { Circuit } from '../circuit/circuit.js';
import type { FileReference } from '../circuit/cut-plan.js';
import type { Place, Problem } from '../circuit/problem.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Control } from '../hardware/controller.js';
import type { Expression, Signal } from '../hardware/expression.js';
import type { BlockBuilder } from '../hardware/hardware.js';
import type { Counter } from '../hardware/registers.js';
import type { Pace } from '../sim/pace.js';
import type { RegisterStart } from '../sim/register-start.js';
import type { SequentialSetup } from '../sim/sequential/sequence.js';
import type { ScanLayout, Stimulus } from '../sim/stimulus.js';
import type { Chip } from '../supply/chip.js';
import type { GeneratorPlan } from './declaration.js';
import type { ModelOutline } from './sequence-models/model-outline.js';

/** The test that a method works for. */
export interface TestSite {
  circuit: Circuit;
  faults: FaultList;
  /** Absent without scan. */
  layout?: ScanLayout;
  /** There for a sequential CUT without scan. The `circuit` then holds its resets inactive, if the test uses them. */
  nonScan?: SequentialSetup;
  /** There where the scheme has a supply. */
  chip?: Chip;
  patterns: number;
  /** The scheme's name in the spec. */
  at: Place;
  /** Takes warnings and notes for the user. */
  problems: Problem[];
  pace: Pace;
  /** The text of a file that the spec names. */
  read(file: FileReference): string;
}

/** Where a generator is built, and what with. */
export interface GeneratorSite extends TestSite {
  block: BlockBuilder;
  control: Control;
  /** The clocks on which the generator advances during one pattern: the shifts of a load, or 1. */
  clocks: number;
  /**
   * Declares a register, and what it holds at the start of each pattern. The word-parallel simulation runs the
   * generator's own gates from there, and the conformance test holds it to the hardware.
   */
  register(name: string, width: number, start: RegisterStart, comment?: string): Signal;
  /** A counter of the clocks on which the generator advances. With `perPattern` each pattern starts it at 0. */
  counter(name: string, modulus: number, perPattern?: boolean): Counter;
  /** Under `start reset`: makes a reset of each pattern on which this bit of a register is 1. */
  driveReset(register: Expression): void;
  /** Gives the report a learned model to draw. */
  showModel(model: ModelOutline): void;
  /** Builds the generator that a method stands on; the default LFSR, if there is no plan. */
  source(plan: GeneratorPlan | undefined, channels: number): Promise<Signal>;
  /** The patterns that `output` would apply, for a method that tries something out before it goes on building. */
  stimulusOf(output: Expression): Stimulus;
  /** The same with a row for each bit of `output`, whatever the CUT's inputs are. */
  channelsOf(output: Expression): Stimulus;
}
