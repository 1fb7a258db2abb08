import type * as ast from '../generated/ast.js';
import type { ItemEntry } from './entry.js';

/** The items of a `scan` block. */
export const SCAN_ITEMS: Record<ast.ScanItem['$type'], ItemEntry> = {
  CountItem: { keyword: 'count', help: 'The number of balanced chains.', example: 'count 8' },
  LengthItem: {
    keyword: 'length',
    help: 'The most cells that a chain may hold.',
    example: 'length 50',
  },
  ChainItem: {
    keyword: 'chain',
    repeats: true,
    names: 'cell',
    help: 'One chain, cell by cell from scan-in to scan-out.',
    example: 'chain first = [a, "q[3]"]',
    snippet: '${1:name} = [$2]',
  },
  ExistingItem: {
    keyword: 'existing',
    help: 'Traces the chains that the netlist already has, and uses them. Wrapper cells get chains of their own.',
    example: 'existing',
  },
  OrderItem: {
    keyword: 'order',
    help: "A method that reorders the cells within each chain, for each scheme's own patterns.",
    example: 'order two_phase()',
  },
};
