import type { AstNode } from 'langium';
import { AstUtils } from 'langium';
import type * as ast from './generated/ast.js';

export type Item = ast.Block['items'][number];
export type BlockType = ast.Block['$type'];

/** What the language says of a keyword. Syntax errors, completion and hovers all read this. */
export interface Entry {
  keyword: string;
  help: string;
  example: string;
  /** What completion writes after the keyword, in the editor's snippet syntax. */
  snippet?: string;
}

export interface ItemEntry extends Entry {
  blocks: BlockType[];
  /** A block may hold several of these. */
  repeats?: boolean;
  /** The kind of netlist name that the item lists. */
  names?: 'module' | 'input' | 'cell' | 'net';
}

export const DECLARATIONS: Record<BlockType | 'Import', Entry> = {
  Import: {
    keyword: 'import',
    help: "Shares another spec's declarations. Its schemes can be extended and compared with, but are not run.",
    example: 'import "common.bist"',
    snippet: '"$1"',
  },
  Cut: {
    keyword: 'cut',
    help: 'A circuit under test, read from a netlist. Without `from`, a core known only by its ports and its test.',
    example: 'cut alu from "alu.v"',
    snippet: '${1:name} from "$2"',
  },
  Lfsr: {
    keyword: 'lfsr',
    help: 'A linear feedback shift register that generates patterns.',
    example: 'lfsr prpg { width 32 }',
    snippet: '${1:prpg} { width ${2:32} }',
  },
  Misr: {
    keyword: 'misr',
    help: 'A multiple-input signature register that compacts responses.',
    example: 'misr sig { width 32 }',
    snippet: '${1:sig} { width ${2:32} }',
  },
  Scan: {
    keyword: 'scan',
    help: "Scan chains through a CUT's flip-flops and the wrapper cells on its ports.",
    example: 'scan chains for alu { count 8 }',
    snippet: '${1:chains} for $2 { count ${3:8} }',
  },
  Supply: {
    keyword: 'supply',
    help: "A CUT's power mesh and test clock, for an IR estimate of droop and, with a cell library, for power in milliwatts.",
    example: 'supply core for alu { voltage 1.1 V frequency 650 MHz }',
    snippet: '${1:core} for $2 { voltage ${3:1.1} V frequency ${4:100} MHz }',
  },
  Scheme: {
    keyword: 'bist',
    help: 'A self-test scheme: simulated as you type, written as Verilog on save.',
    example: 'bist plain { cut alu }',
    snippet: '${1:name} {\n\tcut $2\n\tpatterns ${3:10_000}\n\trequire coverage >= ${4:95}%\n}',
  },
};

export const ITEMS: Record<Item['$type'], ItemEntry> = {
  TopItem: {
    keyword: 'top',
    blocks: ['Cut'],
    names: 'module',
    help: 'The module to test, where the netlist holds several.',
    example: 'top alu',
  },
  LibraryItem: {
    keyword: 'library',
    blocks: ['Cut'],
    repeats: true,
    help: "Liberty files, or Verilog files of cell models, that define the netlist's cells. RTL is mapped to a Liberty file's.",
    example: 'library "cells.lib"',
    snippet: '"$1"',
  },
  ModelItem: {
    keyword: 'model',
    blocks: ['Cut'],
    repeats: true,
    names: 'module',
    help: 'Verilog that stands in for a module. A memory or other macro stays whole, and the test goes around it.',
    example: 'model ram from "ram.v"',
    snippet: '$1 from "$2"',
  },
  ConstrainItem: {
    keyword: 'constrain',
    blocks: ['Cut'],
    repeats: true,
    names: 'input',
    help: 'Holds an input at 0 or 1 throughout the test.',
    example: 'constrain test_mode = 1',
    snippet: '$1 = ${2|0,1|}',
  },
  ModuleItem: {
    keyword: 'module',
    blocks: ['Cut'],
    help: 'The Verilog module of a core with no netlist, if it is not called like the block.',
    example: 'module uart_core',
  },
  InputsItem: {
    keyword: 'inputs',
    blocks: ['Cut'],
    repeats: true,
    help: "The inputs of a core with no netlist, less its clocks, in the order of its test's columns.",
    example: 'inputs start, "data[7:0]"',
  },
  OutputsItem: {
    keyword: 'outputs',
    blocks: ['Cut'],
    repeats: true,
    help: "The outputs of a core with no netlist, in the order of its test's columns.",
    example: 'outputs done',
  },
  SequencesItem: {
    keyword: 'sequences',
    blocks: ['Cut'],
    help: "The CUT's own test, for huffman or comma to store: a row of inputs and outputs for each clock.",
    example: 'sequences "core.pat"',
    snippet: '"$1"',
  },
  ClockItem: {
    keyword: 'clock',
    blocks: ['Cut'],
    repeats: true,
    names: 'input',
    help: 'The inputs that clock flip-flops.',
    example: 'clock clk',
  },
  ResetItem: {
    keyword: 'reset',
    blocks: ['Cut'],
    repeats: true,
    names: 'input',
    help: 'A reset input and the level at which it resets. A scan test holds an asynchronous reset inactive.',
    example: 'reset rst_n active low',
    snippet: '$1 active ${2|low,high|}',
  },
  PolynomialItem: {
    keyword: 'polynomial',
    blocks: ['Lfsr', 'Misr'],
    help: 'The feedback polynomial. Its degree is the number of cells, and each term x^t taps cell Ct.',
    example: 'polynomial x^4 + x + 1',
  },
  WidthItem: {
    keyword: 'width',
    blocks: ['Lfsr', 'Misr'],
    help: 'The number of cells. A primitive polynomial of that degree is chosen.',
    example: 'width 32',
  },
  SeedItem: {
    keyword: 'seed',
    blocks: ['Lfsr', 'Misr'],
    help: 'The first state. C1 is the most significant bit.',
    example: 'seed 0xACE1',
  },
  FormItem: {
    keyword: 'form',
    blocks: ['Lfsr', 'Misr'],
    help: 'Where the XOR gates stand: all before C1 (external, the default) or between the cells (internal).',
    example: 'form internal',
  },
  CountItem: { keyword: 'count', blocks: ['Scan'], help: 'The number of balanced chains.', example: 'count 8' },
  LengthItem: {
    keyword: 'length',
    blocks: ['Scan'],
    help: 'The most cells that a chain may hold.',
    example: 'length 50',
  },
  ChainItem: {
    keyword: 'chain',
    blocks: ['Scan'],
    repeats: true,
    names: 'cell',
    help: 'One chain, cell by cell from scan-in to scan-out.',
    example: 'chain first = [a, "q[3]"]',
    snippet: '${1:name} = [$2]',
  },
  ExistingItem: {
    keyword: 'existing',
    blocks: ['Scan'],
    help: 'Traces the chains that the netlist already has, and uses them. Wrapper cells get chains of their own.',
    example: 'existing',
  },
  VoltageItem: {
    keyword: 'voltage',
    blocks: ['Supply'],
    help: 'The supply voltage, in V or mV.',
    example: 'voltage 1.1 V',
    snippet: '${1:1.1} V',
  },
  FrequencyItem: {
    keyword: 'frequency',
    blocks: ['Supply'],
    help: 'The frequency of the test clock, in Hz, kHz, MHz or GHz.',
    example: 'frequency 650 MHz',
    snippet: '${1:100} MHz',
  },
  TiersItem: {
    keyword: 'tiers',
    blocks: ['Supply'],
    help: 'One tier, or the two of a monolithic 3D chip.',
    example: 'tiers 2',
    snippet: '${1|2,1|}',
  },
  GridItem: {
    keyword: 'grid',
    blocks: ['Supply'],
    help: "The nodes of each tier's power mesh.",
    example: 'grid 16 by 16',
    snippet: '${1:4} by ${2:4}',
  },
  BumpsItem: {
    keyword: 'bumps',
    blocks: ['Supply'],
    help: 'The bumps that feed the top tier, spread evenly.',
    example: 'bumps 2 by 2',
    snippet: '${1:4} by ${2:4}',
  },
  PowerViasItem: {
    keyword: 'power_vias',
    blocks: ['Supply'],
    help: 'The vias that feed the bottom tier from the top one, spread evenly.',
    example: 'power_vias 8 by 8',
    snippet: '${1:4} by ${2:4}',
  },
  PlacementItem: {
    keyword: 'placement',
    blocks: ['Supply'],
    help: 'A DEF file of the chip, or one for each tier, the top one first. Without it, min-cut places the cells.',
    example: 'placement "top.def", "bottom.def"',
    snippet: '"$1"',
  },
  PartitionItem: {
    keyword: 'partition',
    blocks: ['Supply'],
    help: 'A file with a line `INSTANCE top` or `INSTANCE bottom` for each instance.',
    example: 'partition "tiers.txt"',
    snippet: '"$1"',
  },
  PlacementSeedItem: {
    keyword: 'seed',
    blocks: ['Supply'],
    help: 'Chooses among the min-cut placements.',
    example: 'seed 2',
  },
  LimitItem: {
    keyword: 'limit',
    blocks: ['Supply'],
    help: 'The droop past which a pattern is risky, whatever its slack.',
    example: 'limit 80 mV',
    snippet: '${1:80} mV',
  },
  AssumeItem: {
    keyword: 'assume',
    blocks: ['Supply'],
    repeats: true,
    help: 'Sets constants of the IR estimate.',
    example: 'assume load_current = 20 uA',
    snippet:
      '${1|threshold,load_current,segment_resistance,bump_resistance,via_resistance,gate_delay,load_delay,margin|} = $2',
  },
  OrderItem: {
    keyword: 'order',
    blocks: ['Scan'],
    help: "A method that reorders the cells within each chain, for each scheme's own patterns.",
    example: 'order two_phase()',
  },
  UseCutItem: {
    keyword: 'cut',
    blocks: ['Scheme'],
    help: 'The circuit to test, or several that share a decoder.',
    example: 'cut alu',
  },
  UseScanItem: {
    keyword: 'scan',
    blocks: ['Scheme'],
    help: 'The chains that carry the patterns, which makes the scheme test-per-scan.',
    example: 'scan chains',
  },
  UseSupplyItem: {
    keyword: 'supply',
    blocks: ['Scheme'],
    help: 'The supply that the test runs on, so that its droop is estimated.',
    example: 'supply core',
  },
  GeneratorItem: {
    keyword: 'generator',
    blocks: ['Scheme'],
    help: 'The source of patterns: an LFSR, or a method called on one.',
    example: 'generator prpg',
  },
  CompactorItem: {
    keyword: 'compactor',
    blocks: ['Scheme'],
    help: 'The MISR that folds the responses into a signature.',
    example: 'compactor sig',
  },
  PatternsItem: {
    keyword: 'patterns',
    blocks: ['Scheme'],
    help: 'How many patterns the test applies.',
    example: 'patterns 10_000',
  },
  FaultsItem: {
    keyword: 'faults',
    blocks: ['Scheme'],
    help: 'The fault model that coverage is graded on.',
    example: 'faults stuck_at',
  },
  StartItem: {
    keyword: 'start',
    blocks: ['Scheme'],
    help: 'Without scan, how the flip-flops begin: after a reset (the default), or unknown, which leaves the CUT untouched.',
    example: 'start unknown',
    snippet: '${1|reset,unknown|}',
  },
  AccessItem: {
    keyword: 'access',
    blocks: ['Scheme'],
    help: 'A port through which the test is set up, started and read.',
    example: 'access jtag()',
  },
  TopoffItem: {
    keyword: 'topoff',
    blocks: ['Scheme'],
    help: 'Deterministic patterns for the faults that the random ones miss, and how the hardware stores them.',
    example: 'topoff reseeding()',
  },
  TestPointsItem: {
    keyword: 'testpoints',
    blocks: ['Scheme'],
    names: 'net',
    help: 'Control and observation points, chosen by a method or listed as `[observe NET, control NET = 0]`.',
    example: 'testpoints cop(count: 20)',
  },
  ExtraItem: {
    keyword: 'extra',
    blocks: ['Scheme'],
    repeats: true,
    help: 'A further test or analysis beside the self-test, which it leaves as it is.',
    example: 'extra via_bist()',
  },
  RequireItem: {
    keyword: 'require',
    blocks: ['Scheme'],
    repeats: true,
    help: "A limit on a metric, as a figure or in percent of another scheme's.",
    example: 'require coverage >= 95%',
  },
  EmitItem: {
    keyword: 'emit',
    blocks: ['Scheme'],
    help: 'The files that a save writes, and with `to "folder"` where they go.',
    example: 'emit verilog, testbench, vectors',
  },
};

const ENTRIES = new Map<string, Entry>([...Object.entries(DECLARATIONS), ...Object.entries(ITEMS)]);

export function itemsOf(block: BlockType): ItemEntry[] {
  return Object.values(ITEMS).filter((item) => item.blocks.includes(block));
}

/** The entry for a type of syntax node, which is also the name of its grammar rule. */
export function entryOf(type: string): Entry | undefined {
  return ENTRIES.get(type);
}

/** The item or declaration that a node is part of. */
export function entryAround(node: AstNode): AstNode | undefined {
  return AstUtils.getContainerOfType(node, (each): each is AstNode => ENTRIES.has(each.$type));
}

export function isBlockType(type: string): type is BlockType {
  return type !== 'Import' && Object.hasOwn(DECLARATIONS, type);
}
