import type { Signal } from './expression.js';
import { mux } from './expression.js';
import type { BlockBuilder } from './hardware.js';

/** What output-holding scan cells show: their own value, or while `hold` is high the one they showed before. */
export function holdOutputs(block: BlockBuilder, cells: Signal, hold: Signal): Signal {
  const held = block.register('held_cells', cells.width);
  const shown = block.wire('shown_cells', mux(hold, held, cells));
  block.update(held, { value: shown });
  return shown;
}
