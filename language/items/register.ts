import type * as ast from '../generated/ast.js';
import type { ItemEntry } from './entry.js';

/** The items of an `lfsr` or `misr` block. */
export const REGISTER_ITEMS: Record<ast.RegisterItem['$type'], ItemEntry> = {
  PolynomialItem: {
    keyword: 'polynomial',
    help: 'The feedback polynomial. Its degree is the number of cells, and each term x^t taps cell Ct.',
    example: 'polynomial x^4 + x + 1',
  },
  WidthItem: {
    keyword: 'width',
    help: 'The number of cells. A primitive polynomial of that degree is chosen.',
    example: 'width 32',
  },
  SeedItem: {
    keyword: 'seed',
    help: 'The first state. C1 is the most significant bit.',
    example: 'seed 0xACE1',
  },
  FormItem: {
    keyword: 'form',
    help: 'Where the XOR gates stand: all before C1 (external, the default) or between the cells (internal).',
    example: 'form internal',
  },
};
