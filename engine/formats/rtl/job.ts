import { nandAreaOf } from '../../circuit/cell-template.js';
import type { CellType } from '../../circuit/cell.js';
import type { SourceFile } from '../text.js';
import type { VerilogDesign } from '../verilog/design.js';
import { targetLibrary } from './target-library.js';

/** One run of Yosys. It sees only `files`, each under a path from its own root, and writes `NETLIST`. */
export interface SynthesisJob {
  files: Record<string, string>;
  script: string;
}

export interface SynthesisResult {
  /** Absent where Yosys gave up. */
  netlist?: string;
  log: string;
}

export const NETLIST = 'netlist.v';

/** Where Yosys finds one of the user's files. Folders are mirrored, so that includes resolve as they do outside. */
export function mirrorPath(file: string): string {
  return file
    .replace(/[\\/]+/g, '/')
    .replace(/^\//, '')
    .replace(/[":;|]/g, '_');
}

/**
 * Synthesizes the design to one flat module: of the `library` cells if they can make any circuit, and otherwise of simple gates.
 * Instances of cells and black boxes stay as they are. `sources` holds every file that the design has read.
 */
export function synthesisJob(design: VerilogDesign, sources: SourceFile[], library: CellType[]): SynthesisJob {
  const { cells, modelFiles, moduleFiles } = design.outsideParts();
  const read = (options: string, file: string): string => `read_verilog -sv ${options} "${mirrorPath(file)}"`;
  // Deferring spares a module its default parameters, but Yosys would then rename a black box for each set of them.
  const timing = design.definesBlackBox() ? '' : '-defer';
  const script = [
    // Stand-ins and cells come first, and a module of the same name in the design does not replace them.
    ...modelFiles.flatMap(({ file, others }) => [read('-lib', file), ...others.map((name) => `delete =${name}`)]),
    'read_verilog -lib cells.v',
    ...[...design.files.map(({ file }) => file), ...moduleFiles].map((file) => read(`-nooverwrite ${timing}`, file)),
    `hierarchy -check -top \\${design.top.name}`,
    'proc',
    'tribuf',
    'chformal -remove',
    'delete t:$print',
    'setattr -set is_register 1 t:$*dff* t:$*dlatch* %u %co:+[Q] w:* %i',
    'setattr -unset keep_hierarchy',
    'setattr -mod -unset keep_hierarchy',
    'flatten -noscopeinfo',
    // A register's other names go, so that it keeps the one that it was declared with.
    'rename -hide a:is_register %a a:is_register %d',
    'opt_clean',
    'check',
    'setundef -undriven -undef',
    // State machines keep their encoding, so that the flip-flops are the ones that the designer wrote.
    'synth -nofsm -noabc -run coarse:check',
    'dffunmap',
    'setundef -undriven -zero',
    ...(nandAreaOf(library) !== undefined
      ? ['dfflibmap -liberty cells.lib', 'abc -liberty cells.lib']
      : ['abc -g AND,NAND,OR,NOR,XOR,XNOR']),
    'splitnets',
    'opt_clean -purge',
    `write_verilog ${NETLIST}`,
  ];
  const files = Object.fromEntries(sources.map(({ file, text }) => [mirrorPath(file), text]));
  return {
    files: { ...files, 'cells.v': cells.map(stub).join('\n'), 'cells.lib': targetLibrary(library) },
    script: script.join('\n'),
  };
}

function stub({ name, pins, blackBox }: CellType): string {
  const ports = blackBox?.ports ?? pins.map((pin) => ({ ...pin, width: 1 }));
  const header = ports.map((port) => `${port.direction} [${port.width - 1}:0] \\${port.name} `);
  return `module \\${name} (${header.join(', ')}); endmodule`;
}
