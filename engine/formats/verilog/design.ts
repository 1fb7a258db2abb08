import type { CircuitBuilder } from '../../circuit/builder.js';
import type { CellType } from '../../circuit/cell.js';
import type { Named } from '../../circuit/cut-plan.js';
import { InputError, refuse, type Place, type Problem } from '../../circuit/problem.js';
import { parseBlif } from '../blif.js';
import { detectFormat } from '../detect.js';
import type { SourceFile } from '../text.js';
import type { CellLibrary, Definition } from './definitions.js';
import { elaborate, type Definitions } from './elaborate.js';
import { checkHierarchy, chooseTop } from './hierarchy.js';
import { cellOfModel } from './model-cell.js';
import { modelText } from './model-text.js';
import { parseVerilog, type ParsedFile } from './parse.js';
import { verdictOfModel } from './stand-in.js';
import { standardModule } from './standard-modules.js';
import { withoutSwitches } from './switch-flip-flop.js';
import type { Module } from './module.js';
import { NeedsSynthesis, type Instance } from './syntax.js';
import { startPreprocessing, type Preprocessing } from './tokens.js';

export interface VerilogSources {
  /** The design's files, the main one first. */
  netlists: SourceFile[];
  top?: Named;
  libraries?: CellLibrary[];
  /** Verilog files whose modules are cells. */
  cellModels?: SourceFile[];
  /** Stand-ins, each for the module that it names. */
  models?: (Named & { source: SourceFile })[];
  /** Learned stand-ins are simulated, where others are bounded. */
  runsThroughModels?: boolean;
  include?: Preprocessing['include'];
}

/** The parsed files of a design, and what each name in them stands for. */
export class VerilogDesign implements Definitions {
  readonly files: ParsedFile[];
  readonly top: Module;
  private readonly modules: Map<string, Module>;
  private readonly cellModules: Map<string, Module>;
  private readonly models = new Map<string, { module: Module; file: ParsedFile }>();
  private readonly known = new Map<string, Definition | undefined>();
  private readonly preprocessing: Preprocessing;

  constructor(private readonly sources: VerilogSources) {
    this.preprocessing = startPreprocessing(sources.include);
    this.files = sources.netlists.map((source) =>
      detectFormat(source) === 'blif'
        ? { ...source, modules: parseBlif(source) }
        : parseVerilog(source, this.preprocessing),
    );
    this.modules = byName(this.files);
    const cellFiles = (sources.cellModels ?? []).map((source) => parseVerilog(source, this.preprocessing));
    const modelFiles = (sources.models ?? []).map((model) => this.addModel(model));
    this.cellModules = new Map([...modelFiles, ...cellFiles].flatMap((file) => [...byName([file])]));
    const candidates = [...this.modules.values()].filter(({ name }) => !this.models.has(name));
    this.top = chooseTop(candidates, sources.netlists[0].file, sources.top);
  }

  /** Flattens the design. Throws `NeedsSynthesis` where it is RTL. */
  draft(problems: Problem[]): CircuitBuilder {
    const behavioural = this.files.find((file) => file.behavioural)?.behavioural;
    if (behavioural) {
      throw new NeedsSynthesis(behavioural);
    }
    return this.flatten(this.top, problems);
  }

  /** The user's stand-in comes first, then a Liberty cell, the design's own module, and a library's Verilog. */
  find(instance: Instance): Definition | undefined {
    const { type, connections } = instance;
    const key = type.length === 3 && /^dff$/i.test(type) ? `${type} ${connections.length}` : type;
    if (!this.known.has(key)) {
      this.known.set(key, this.define(type, instance.at) ?? this.standard(instance));
    }
    return this.known.get(key);
  }

  definesBlackBox(): boolean {
    return [...this.modules.values()].some(isBlackBox);
  }

  /** What the design takes from libraries and models, which synthesis must be told about. */
  outsideParts(): { cells: CellType[]; modelFiles: { file: string; others: string[] }[]; moduleFiles: string[] } {
    const cells: CellType[] = [];
    const moduleFiles = new Set<string>();
    const used = new Set([...this.modules.values()].flatMap(({ uses }) => [...uses.keys()]));
    for (const type of [...used].filter((name) => !this.models.has(name))) {
      const definition = this.define(type, this.top.at);
      if (definition?.kind === 'cell') {
        cells.push(definition.cell.type);
      } else if (definition && definition.module !== this.modules.get(type)) {
        moduleFiles.add(definition.module.at.file);
      }
    }
    const modelFiles = [...new Map([...this.models.values()].map(({ file }) => [file.file, file])).values()].map(
      ({ file, modules }) => ({
        file,
        others: modules.map(({ name }) => name).filter((name) => !this.models.has(name)),
      }),
    );
    return { cells, modelFiles, moduleFiles: [...moduleFiles] };
  }

  private define(type: string, at: Place): Definition | undefined {
    const model = this.models.get(type);
    if (model && this.sources.runsThroughModels && verdictOfModel(model.file.text)) {
      return { kind: 'standIn', module: model.module, model: model.file.text };
    }
    if (model) {
      return this.asCell(model.module) ?? { kind: 'blackBox', module: model.module, model: this.textOf(model.file) };
    }
    const cell = this.libraryWith(type)?.find(type, at);
    if (cell) {
      return { kind: 'cell', cell };
    }
    const module = this.moduleCalled(type);
    if (!module || isBlackBox(module)) {
      return module && { kind: 'blackBox', module };
    }
    return (module === this.modules.get(type) ? undefined : this.asCell(module)) ?? { kind: 'module', module };
  }

  flatten(top: Module, problems: Problem[]): CircuitBuilder {
    checkHierarchy(top, (type) =>
      this.libraryWith(type) ? undefined : (this.models.get(type)?.module ?? this.moduleCalled(type)),
    );
    return elaborate(top, this, problems);
  }

  /** One text serves all the black boxes that a file stands in for. */
  private textOf(file: ParsedFile): string {
    const boxes = [...this.models.values()].filter(
      (model) => model.file.file === file.file && !this.asCell(model.module),
    );
    return modelText(
      file,
      boxes.map(({ module }) => module.name),
      this.preprocessing.include,
    );
  }

  private libraryWith(type: string): CellLibrary | undefined {
    return this.sources.libraries?.find((library) => library.has(type));
  }

  private moduleCalled(type: string): Module | undefined {
    const own = this.modules.get(type);
    return own && !isBlackBox(own) ? own : (this.cellModules.get(type) ?? own);
  }

  private asCell(module: Module): Definition | undefined {
    if (module.parameters.some(({ local }) => !local) || module.items.toArray().some(({ kind }) => kind === 'table')) {
      return undefined;
    }
    try {
      const type = cellOfModel(this.flatten(module, []));
      return type && { kind: 'cell', cell: { type, supplies: [], ordered: true } };
    } catch (error) {
      // Whatever stands in the way is reported if the module is flattened after all.
      if (error instanceof NeedsSynthesis || error instanceof InputError) {
        return undefined;
      }
      throw error;
    }
  }

  private standard(instance: Instance): Definition | undefined {
    const text = standardModule(instance);
    const module = text && parseVerilog({ file: instance.at.file, text }, this.preprocessing).modules[0];
    return module ? { kind: 'module', module } : undefined;
  }

  private addModel({ name, at, source }: Named & { source: SourceFile }): ParsedFile {
    const file = parseVerilog(source, this.preprocessing);
    const module = file.modules.find((each) => each.name === name);
    if (!module) {
      refuse(at, `${source.file} has no module ${name}. A model has the name of the module that it stands in for.`);
    }
    this.models.set(name, { module: withoutSwitches(module), file });
    return file;
  }
}

function byName(files: ParsedFile[]): Map<string, Module> {
  const modules = new Map<string, Module>();
  for (const module of files.flatMap((file) => file.modules)) {
    const { file, line } = modules.get(module.name)?.at ?? module.at;
    if (file !== module.at.file || line !== module.at.line) {
      refuse(module.at, `Module ${module.name} is already defined at ${file}:${line}. Remove one of the two.`);
    }
    modules.set(module.name, withoutSwitches(module));
  }
  return modules;
}

function isBlackBox({ items, behavioural, attributes }: Module): boolean {
  return (items.length === 0 && !behavioural) || /\b(black_?box|syn_black_box)\b/.test(attributes);
}
