import { inputNet, reconnect } from '../add-cell.js';
import { pinsRead } from '../cell.js';
import { Driver } from '../circuit.js';
import type { Register } from '../draft.js';
import { netsOnLoops } from '../loops.js';
import { foldResets } from './flip-flops.js';
import type { Repairs } from './repairs.js';

/** Holds latches open during a test, so that they store nothing. A scan cell cuts each loop that this would close. */
export function openLatches(repairs: Repairs): void {
  const { builder } = repairs;
  const latches = builder.registers.filter(({ kind }) => kind === 'latch');
  if (latches.length === 0) {
    return;
  }
  latches.forEach((latch) => open(repairs, latch));
  const looping = netsOnLoops(builder);
  const cut = latches.filter(({ state }) => looping[state]);
  cut.forEach((latch) => cutLoop(repairs, latch));
  const shown = (list: Register[]): number[] => list.map(({ state }) => state);
  repairs.report('info', shown(latches), (names) => `Latches: ${names}. They are held transparent during a test.`);
  repairs.report(
    'info',
    shown(cut),
    (names) => `Latches on a feedback path: ${names}. During a test an added scan cell observes and drives their data.`,
  );
}

function open(repairs: Repairs, latch: Register): void {
  const { builder } = repairs;
  const cell = builder.cells[latch.cell ?? -1];
  if (latch.clock && cell.type.storage) {
    reconnect(builder, cell, cell.type.storage.clock.pin, repairs.forced(latch.clock.net, latch.clock.active));
  }
  builder.drivers[latch.state] = Driver.Buf;
  builder.fanins.set(latch.state, [foldResets(builder, latch, latch.data)]);
}

function cutLoop(repairs: Repairs, latch: Register): void {
  const { builder } = repairs;
  const cell = builder.cells[latch.cell ?? -1];
  for (const pin of cell.type.storage ? pinsRead(cell.type.storage.next) : []) {
    const data = inputNet(cell, pin);
    builder.at = builder.places.at(latch.state);
    const q = repairs.scanCell(`${cell.name}/${cell.type.pins[pin].name}$scan`);
    repairs.scanCells.push({ q, next: data });
    reconnect(builder, cell, pin, repairs.override(data, Driver.Buf, [q]));
  }
}
