import type { Circuit } from '../../engine/circuit/circuit.js';
import type { CutPlan } from '../../engine/circuit/cut-plan.js';
import type { Problem } from '../../engine/circuit/problem.js';
import { applyTestRules } from '../../engine/circuit/rules/apply.js';
import { draftBench } from '../../engine/formats/bench.js';
import { readText } from './read-text.js';

export interface LoadedCircuit {
  circuit: Circuit;
  /** Warnings, and what the test rules found and repaired. */
  problems: Problem[];
  /** Every file that the circuit depends on. */
  files: string[];
}

/** Reads a CUT's files and applies the test rules. Throws an `InputError` where that cannot be done. */
export async function loadCircuit(cut: CutPlan): Promise<LoadedCircuit> {
  const { path, at } = cut.netlist;
  const problems: Problem[] = [];
  const circuit = applyTestRules(draftBench(readText(path, at), path, problems), cut);
  return { circuit, problems, files: [path] };
}
