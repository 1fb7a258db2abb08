import type { FileReference } from '../circuit/cut-plan.js';
import type { Place } from '../circuit/problem.js';
import type { Lfsr } from '../math/lfsr.js';

/** What a method says of itself. Completion, validation, hovers, `bistro methods` and the docs all read this. */
export interface MethodDeclaration {
  name: string;
  /** The item of a `bist` or `scan` block that takes the call. */
  slot: Slot;
  /** One line. */
  summary: string;
  /** One paragraph of plain text. */
  help: string;
  citation: string;
  /** A call that is valid wherever the method applies, given an LFSR named `prpg`. */
  example: string;
  /** In the order that unnamed arguments fill them. */
  parameters: Parameter[];
  modes: Mode[];
  /** It takes little time even on a hard circuit, so a search for a scheme tries it before the others of its slot. */
  quick?: boolean;
}

export type Slot = 'generator' | 'order' | 'faults' | 'topoff' | 'testpoints' | 'access' | 'extra';

/** How patterns reach the circuit. */
export type Mode = 'test-per-clock' | 'test-per-scan' | 'non-scan';

export type Parameter = ParameterType & {
  name: string;
  help: string;
  /** The user alone decides it: a search for a scheme leaves it as it is. */
  fixed?: boolean;
};

/** A parameter without a default must be given, unless it is optional. */
export type ParameterType = { optional?: boolean } &
  /** An `lfsr` by name, or a call of another generator method. */
  (
    | { type: 'generator' }
    | { type: 'lfsr' }
    | { type: 'file' }
    | { type: 'net' }
    | { type: 'integer'; min: number; max: number; default?: number }
    | { type: 'percent'; default?: number }
    | { type: 'boolean'; default?: boolean }
    | { type: 'choice'; choices: string[]; default?: string }
  );

/** A checked call, with its defaults filled in. */
export interface Call {
  method: string;
  arguments: Record<string, Argument>;
  at: Place;
}

export type Argument = number | boolean | string | RegisterPlan | Call | FileReference;

/** An `lfsr` or `misr` block, its polynomial and seed settled. */
export interface RegisterPlan extends Lfsr {
  name: string;
  /** The block's name; for a register that the spec leaves to the default, the scheme's. */
  at: Place;
}

/** What `generator` takes. */
export type GeneratorPlan = RegisterPlan | Call;

export function isCall(plan: GeneratorPlan): plan is Call {
  return 'method' in plan;
}
