import type { Circuit } from '../circuit/circuit.js';
import { InputError, startOfFile, type Problem } from '../circuit/problem.js';
import { applyTestRules } from '../circuit/rules/apply.js';
import type { SourceFile } from './text.js';
import type { CellLibrary } from './verilog/definitions.js';
import { VerilogDesign } from './verilog/design.js';
import { NeedsSynthesis } from './verilog/syntax.js';

export interface ReadOptions {
  top?: string;
  libraries?: CellLibrary[];
}

/** Reads structural Verilog from text; RTL must be loaded from its files. Notes and warnings are added to `problems`. */
export function readVerilog(text: string, file: string, options: ReadOptions = {}, problems: Problem[] = []): Circuit {
  return readModules({ file, text, format: 'verilog' }, options, problems);
}

export function readBlif(text: string, file: string, options: ReadOptions = {}, problems: Problem[] = []): Circuit {
  return readModules({ file, text, format: 'blif' }, options, problems);
}

function readModules(source: SourceFile, { top, libraries }: ReadOptions, problems: Problem[]): Circuit {
  const at = startOfFile(source.file);
  try {
    const design = new VerilogDesign({
      netlists: [source],
      top: top === undefined ? undefined : { name: top, at },
      libraries,
    });
    return applyTestRules(design.draft(problems));
  } catch (error) {
    throw error instanceof NeedsSynthesis ? new InputError([error.problem]) : error;
  }
}
