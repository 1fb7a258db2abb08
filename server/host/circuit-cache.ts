import type { CutPlan } from '../../engine/circuit/cut-plan.js';
import { fingerprint } from '../../engine/flow/plan.js';
import type { LoadedCircuit } from './netlists.js';
import { loadCircuit } from './netlists.js';
import { relocate } from './relocate.js';
import { fileStamp } from './stamp.js';
import { TaskCache } from './task-cache.js';

const CIRCUITS_KEPT = 8;

export interface CachedCircuit extends LoadedCircuit {
  /** Of each of its `files`, as they were read. */
  stamps: string[];
  seconds: number;
}

interface Reading extends CachedCircuit {
  plan: CutPlan;
}

/** Reads a circuit again only when its plan or one of its files has changed. */
export class CircuitCache {
  private readonly readings = new TaskCache<Reading>(CIRCUITS_KEPT, placesFor);

  async get(cut: CutPlan): Promise<CachedCircuit> {
    const key = fingerprint(cut);
    let reading = await this.readings.get(key, () => this.read(cut));
    if (reading.files.some((file, index) => fileStamp(file) !== reading.stamps[index])) {
      this.readings.forget(key);
      reading = await this.readings.get(key, () => this.read(cut));
    }
    return { ...reading, problems: relocate(reading.problems, reading.plan, cut) };
  }

  private async read(plan: CutPlan): Promise<Reading> {
    const started = performance.now();
    // Taken before reading, so that a netlist which is still being written is read again.
    const early = new Map([[plan.netlist.path, fileStamp(plan.netlist.path)]]);
    const loaded = await loadCircuit(plan);
    const stamps = loaded.files.map((file) => early.get(file) ?? fileStamp(file));
    return { ...loaded, plan, stamps, seconds: (performance.now() - started) / 1000 };
  }
}

/** A large circuit takes the places of several, so that as few as two are kept. */
function placesFor({ circuit }: Reading): number {
  return Math.min(1 + Math.floor(circuit.drivers.length / 300_000), CIRCUITS_KEPT / 2);
}
