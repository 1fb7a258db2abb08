import type { Circuit } from '../../circuit/circuit.js';
import { InputError, type Problem } from '../../circuit/problem.js';
import { applyTestRules } from '../../circuit/rules/apply.js';
import { VerilogDesign, type VerilogSources } from './design.js';
import { NeedsSynthesis } from './syntax.js';

/** Reads structural Verilog from text. Warnings and repairs are added to `problems`. RTL needs `loadCircuit`. */
export function readVerilog(
  text: string,
  file: string,
  options: Omit<VerilogSources, 'netlists'> = {},
  problems: Problem[] = [],
): Circuit {
  try {
    return applyTestRules(new VerilogDesign({ ...options, netlists: [{ file, text }] }).draft(problems));
  } catch (error) {
    throw error instanceof NeedsSynthesis ? new InputError([error.problem]) : error;
  }
}
