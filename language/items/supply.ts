import { CONSTANT_NAMES } from '../../engine/supply/constants.js';
import type * as ast from '../generated/ast.js';
import type { ItemEntry } from './entry.js';

/** The items of a `supply` block. */
export const SUPPLY_ITEMS: Record<ast.SupplyItem['$type'], ItemEntry> = {
  VoltageItem: {
    keyword: 'voltage',
    help: 'The supply voltage, in V or mV.',
    example: 'voltage 1.1 V',
    snippet: '${1:1.1} V',
  },
  FrequencyItem: {
    keyword: 'frequency',
    help: 'The frequency of the test clock, in Hz, kHz, MHz or GHz.',
    example: 'frequency 650 MHz',
    snippet: '${1:100} MHz',
  },
  TiersItem: {
    keyword: 'tiers',
    help: 'One tier, or the two of a monolithic 3D chip.',
    example: 'tiers 2',
    snippet: '${1|2,1|}',
  },
  GridItem: {
    keyword: 'grid',
    help: "The nodes of each tier's power mesh.",
    example: 'grid 16 by 16',
    snippet: '${1:4} by ${2:4}',
  },
  BumpsItem: {
    keyword: 'bumps',
    help: 'The bumps that feed the top tier, spread evenly.',
    example: 'bumps 2 by 2',
    snippet: '${1:4} by ${2:4}',
  },
  PowerViasItem: {
    keyword: 'power_vias',
    help: 'The vias that feed the bottom tier from the top one, spread evenly.',
    example: 'power_vias 8 by 8',
    snippet: '${1:4} by ${2:4}',
  },
  PlacementItem: {
    keyword: 'placement',
    help: 'A DEF file of the chip, or one for each tier, the top one first. Without it, min-cut places the cells.',
    example: 'placement "top.def", "bottom.def"',
    snippet: '"$1"',
  },
  PartitionItem: {
    keyword: 'partition',
    help: 'A file with a line `INSTANCE top` or `INSTANCE bottom` for each instance.',
    example: 'partition "tiers.txt"',
    snippet: '"$1"',
  },
  PlacementSeedItem: {
    keyword: 'seed',
    help: 'Chooses among the min-cut placements.',
    example: 'seed 2',
  },
  LimitItem: {
    keyword: 'limit',
    help: 'The droop past which a pattern is risky, whatever its slack.',
    example: 'limit 80 mV',
    snippet: '${1:80} mV',
  },
  AssumeItem: {
    keyword: 'assume',
    repeats: true,
    help: 'Sets constants of the IR estimate.',
    example: 'assume load_current = 20 uA',
    snippet: `\${1|${CONSTANT_NAMES.join(',')}|} = $2`,
  },
};
