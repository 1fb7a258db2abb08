import type * as ast from '../generated/ast.js';
import type { ItemEntry } from './entry.js';

/** The items of a `bist` block. */
export const SCHEME_ITEMS: Record<ast.SchemeItem['$type'], ItemEntry> = {
  UseCutItem: {
    keyword: 'cut',
    help: 'The circuit to test, or several that share a decoder.',
    example: 'cut alu',
  },
  UseScanItem: {
    keyword: 'scan',
    help: 'The chains that carry the patterns, which makes the scheme test-per-scan.',
    example: 'scan chains',
  },
  UseSupplyItem: {
    keyword: 'supply',
    help: 'The supply that the test runs on, so that its droop is estimated.',
    example: 'supply core',
  },
  GeneratorItem: {
    keyword: 'generator',
    help: 'The source of patterns: an LFSR, or a method called on one.',
    example: 'generator prpg',
  },
  CompactorItem: {
    keyword: 'compactor',
    help: 'The MISR that folds the responses into a signature.',
    example: 'compactor sig',
  },
  PatternsItem: {
    keyword: 'patterns',
    help: 'How many patterns the test applies.',
    example: 'patterns 10_000',
  },
  FaultsItem: {
    keyword: 'faults',
    help: 'The fault model that coverage is graded on.',
    example: 'faults stuck_at',
  },
  StartItem: {
    keyword: 'start',
    help: 'Without scan, how the flip-flops begin: after a reset (the default), or unknown, which leaves the CUT untouched.',
    example: 'start unknown',
    snippet: '${1|reset,unknown|}',
  },
  AccessItem: {
    keyword: 'access',
    help: 'A port through which the test is set up, started and read.',
    example: 'access jtag()',
  },
  TopoffItem: {
    keyword: 'topoff',
    help: 'Deterministic patterns for the faults that the random ones miss, and how the hardware stores them.',
    example: 'topoff reseeding()',
  },
  TestPointsItem: {
    keyword: 'testpoints',
    names: 'net',
    help: 'Control and observation points, chosen by a method or listed as `[observe NET, control NET = 0]`.',
    example: 'testpoints cop(count: 20)',
  },
  ExtraItem: {
    keyword: 'extra',
    repeats: true,
    help: 'A further test or analysis beside the self-test, which it leaves as it is.',
    example: 'extra via_bist()',
  },
  RequireItem: {
    keyword: 'require',
    repeats: true,
    help: "A limit on a metric, as a figure or in percent of another scheme's.",
    example: 'require coverage >= 95%',
  },
  EmitItem: {
    keyword: 'emit',
    help: 'The files that a save writes, and with `to "folder"` where they go.',
    example: 'emit verilog, testbench, vectors',
  },
};
