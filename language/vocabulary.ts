import type { AstNode } from 'langium';
import { AstUtils } from 'langium';
import type * as ast from './generated/ast.js';
import { CUT_ITEMS } from './items/cut.js';
import type { Entry, ItemEntry } from './items/entry.js';
import { REGISTER_ITEMS } from './items/register.js';
import { SCAN_ITEMS } from './items/scan.js';
import { SCHEME_ITEMS } from './items/scheme.js';
import { SUPPLY_ITEMS } from './items/supply.js';

export type Item = ast.Block['items'][number];
export type BlockType = ast.Block['$type'];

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
  ...CUT_ITEMS,
  ...REGISTER_ITEMS,
  ...SCAN_ITEMS,
  ...SUPPLY_ITEMS,
  ...SCHEME_ITEMS,
};

const ITEMS_BY_BLOCK: Record<BlockType, Record<string, ItemEntry>> = {
  Cut: CUT_ITEMS,
  Lfsr: REGISTER_ITEMS,
  Misr: REGISTER_ITEMS,
  Scan: SCAN_ITEMS,
  Supply: SUPPLY_ITEMS,
  Scheme: SCHEME_ITEMS,
};

const ENTRIES = new Map<string, Entry>([...Object.entries(DECLARATIONS), ...Object.entries(ITEMS)]);

export function itemsOf(block: BlockType): ItemEntry[] {
  return Object.values(ITEMS_BY_BLOCK[block]);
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
