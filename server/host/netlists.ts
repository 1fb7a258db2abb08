import { existsSync } from 'node:fs';
import path from 'node:path';
import type { CircuitBuilder } from '../../engine/circuit/builder.js';
import { nandAreaOf } from '../../engine/circuit/cell-template.js';
import type { Circuit } from '../../engine/circuit/circuit.js';
import { coreCircuit } from '../../engine/circuit/core.js';
import type { CutPlan, FileReference } from '../../engine/circuit/cut-plan.js';
import { refuse, startOfFile, type Place, type Problem } from '../../engine/circuit/problem.js';
import { applyTestRules } from '../../engine/circuit/rules/apply.js';
import { sideBySide } from '../../engine/circuit/side-by-side.js';
import { draftBench } from '../../engine/formats/bench.js';
import { detectFormat } from '../../engine/formats/detect.js';
import { synthesisJob } from '../../engine/formats/rtl/job.js';
import { draftSynthesized } from '../../engine/formats/rtl/read.js';
import type { SourceFile } from '../../engine/formats/text.js';
import { VerilogDesign } from '../../engine/formats/verilog/design.js';
import { NeedsSynthesis } from '../../engine/formats/verilog/syntax.js';
import { loadLibrary } from './libraries.js';
import { readText } from './read-text.js';
import { synthesize } from './synthesis.js';

export interface LoadedCircuit {
  circuit: Circuit;
  /** Warnings, and what the test rules found and repaired. */
  problems: Problem[];
  /** Every file that the circuit depends on. */
  files: string[];
}

/** Reads a CUT's files, synthesizes them if they are RTL, and applies the test rules. Throws an `InputError`. */
export async function loadCircuit(cut: CutPlan): Promise<LoadedCircuit> {
  if (cut.core) {
    return { circuit: coreCircuit(cut, cut.core), problems: [], files: [] };
  }
  if (cut.members) {
    return loadMembers(cut, cut.members);
  }
  const sources = new Sources();
  const problems: Problem[] = [];
  const main = sources.read(cut.netlist);
  const draft =
    detectFormat(main) === 'bench' ? loadBench(cut, main, problems) : await loadModules(cut, sources, problems);
  const circuit = applyTestRules(draft, cut);
  const libraries = cut.libraries ?? [];
  const nandArea = nandAreaOf(libraries.flatMap((library) => loadLibrary(library)?.everydayCells() ?? []));
  const files = [...new Set([...sources.byPath.keys(), ...libraries.map((library) => library.path)])];
  return { circuit: nandArea ? { ...circuit, nandArea } : circuit, problems, files };
}

async function loadMembers(cut: CutPlan, members: CutPlan[]): Promise<LoadedCircuit> {
  const loaded = await Promise.all(members.map(loadCircuit));
  const circuit = sideBySide(
    cut,
    loaded.map((member) => member.circuit),
  );
  return { circuit, problems: loaded.flatMap(({ problems }) => problems), files: loaded.flatMap(({ files }) => files) };
}

/** The design's text files, each read once. */
class Sources {
  readonly byPath = new Map<string, SourceFile>();

  read({ path: file, at }: FileReference): SourceFile {
    const source = this.byPath.get(file) ?? { file, text: readText(file, at) };
    this.byPath.set(file, source);
    return source;
  }

  include(name: string, at: Place): SourceFile {
    return this.read({ path: path.resolve(path.dirname(at.file), name), at });
  }

  /** With the files that `$readmemh` and `$readmemb` load. Synthesis reports any that is missing. */
  forSynthesis(): SourceFile[] {
    for (const { file, text } of [...this.byPath.values()]) {
      for (const [, name] of text.matchAll(/\$readmem[hb]\s*\(\s*"([^"\n]+)"/g)) {
        if (existsSync(path.resolve(path.dirname(file), name))) {
          this.include(name, startOfFile(file));
        }
      }
    }
    return [...this.byPath.values()];
  }
}

function loadBench(cut: CutPlan, { file, text }: SourceFile, problems: Problem[]): CircuitBuilder {
  const draft = draftBench(text, file, problems);
  const [stray] = [
    ...(cut.top && cut.top.name !== draft.name ? [cut.top] : []),
    ...(cut.moreNetlists ?? []),
    ...(cut.models ?? []),
  ];
  if (stray) {
    refuse(stray.at, 'A .bench file is one whole circuit, with no modules. Name no top, model or further file.');
  }
  return draft;
}

async function loadModules(cut: CutPlan, sources: Sources, problems: Problem[]): Promise<CircuitBuilder> {
  const libraries = (cut.libraries ?? []).map((reference) => ({ reference, liberty: loadLibrary(reference) }));
  const design = new VerilogDesign({
    netlists: [cut.netlist, ...(cut.moreNetlists ?? [])].map((reference) => readNetlist(sources, reference)),
    top: cut.top,
    libraries: libraries.flatMap(({ liberty }) => liberty ?? []),
    cellModels: libraries.flatMap(({ reference, liberty }) => (liberty ? [] : [sources.read(reference)])),
    models: (cut.models ?? []).map((model) => ({ ...model, source: sources.read(model.file) })),
    runsThroughModels: cut.runsThroughModels,
    include: (name, at) => sources.include(name, at),
  });
  try {
    return design.draft(problems);
  } catch (error) {
    if (!(error instanceof NeedsSynthesis)) {
      throw error;
    }
  }
  const rtl = sources.forSynthesis();
  const cells = libraries.flatMap(({ liberty }) => liberty?.everydayCells() ?? []);
  return draftSynthesized(design, rtl, await synthesize(synthesisJob(design, rtl, cells)), problems);
}

function readNetlist(sources: Sources, reference: FileReference): SourceFile {
  const source = sources.read(reference);
  const format = detectFormat(source);
  if (/\.vhdl?$/i.test(source.file)) {
    refuse(reference.at, 'VHDL is not read. Synthesize the design to Verilog, and name that file.');
  }
  if (format !== undefined && format !== 'verilog' && format !== 'blif') {
    refuse(
      reference.at,
      `${source.file} is a ${format} file, which cannot stand here. Name a Verilog or BLIF netlist.`,
    );
  }
  return source;
}
