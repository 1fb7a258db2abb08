import path from 'node:path';
import type { CircuitBuilder } from '../../engine/circuit/builder.js';
import type { Circuit } from '../../engine/circuit/circuit.js';
import type { CutPlan, FileReference } from '../../engine/circuit/cut-plan.js';
import { InputError, refuse, type Problem } from '../../engine/circuit/problem.js';
import { applyTestRules } from '../../engine/circuit/rules/apply.js';
import { draftBench } from '../../engine/formats/bench.js';
import type { SourceFile } from '../../engine/formats/text.js';
import { VerilogDesign } from '../../engine/formats/verilog/design.js';
import { NeedsSynthesis } from '../../engine/formats/verilog/syntax.js';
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
  const files = new Set<string>();
  const read = ({ path, at }: FileReference): SourceFile => {
    files.add(path);
    return { file: path, text: readText(path, at) };
  };
  const problems: Problem[] = [];
  const main = read(cut.netlist);
  let draft: CircuitBuilder;
  if (/\.bench(\.gz)?$/i.test(main.file)) {
    draft = draftBench(main.text, main.file, problems);
    if (cut.top && cut.top.name !== draft.name) {
      refuse(cut.top.at, `A .bench file has no modules to choose from. Remove top ${cut.top.name}.`);
    }
  } else {
    try {
      draft = new VerilogDesign({
        netlists: [main],
        top: cut.top,
        include: (name, at) => read({ path: path.resolve(path.dirname(at.file), name), at }),
      }).draft(problems);
    } catch (error) {
      throw error instanceof NeedsSynthesis ? new InputError([error.problem]) : error;
    }
  }
  return { circuit: applyTestRules(draft, cut), problems, files: [...files] };
}
