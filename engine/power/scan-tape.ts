import type { Circuit } from '../circuit/circuit.js';
import { patternInputs } from '../circuit/circuit.js';
import { countDifferences, rowOf } from '../sim/planes.js';
import type { Planes, ScanCell, ScanLayout } from '../sim/stimulus.js';
import { loadedRow, WORDS } from '../sim/stimulus.js';
import type { ChainActivity } from './activity.js';
import type { Frames } from './frames.js';

/**
 * All the bits that pass through the chains in a block of frames. A chain's stretch of the tape holds its response,
 * scan-out first, and then its load. Shifting slides the chain along the tape, so any shift's state is there to read.
 */
export class ScanTape {
  /** The tape row that each of the `patternInputs` shows before the first shift. Each shift adds 1. */
  readonly inputRows: number[];
  /** Under launch-on-capture, the row after the one that each of them shows in the second vector. */
  readonly launchRows: number[];
  readonly rows: number;
  private readonly starts: number[] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly layout: ScanLayout,
  ) {
    // The tape opens with a stretch of zeros and one of ones, for the inputs that are held.
    const stretch = layout.shifts + 1;
    this.inputRows = patternInputs(circuit).map((net) => (circuit.held.get(net) ?? 0) * stretch);
    this.rows = 2 * stretch;
    for (const [chain, cells] of layout.chains.entries()) {
      this.starts.push(this.rows);
      this.rows += cells.length + layout.shifts;
      for (const [position, { drives }] of cells.entries()) {
        if (drives !== undefined) {
          this.inputRows[drives] = this.cellRow(chain, position, 0);
        }
      }
    }
    this.launchRows =
      layout.atSpeed?.launch === 'capture' ? this.inputRows.map((_, input) => this.rows + input + 1) : [];
    this.rows += this.launchRows.length;
  }

  /** `first` holds the circuit under the first vector. The launch keeps its ports and clocks its flip-flops. */
  writeLaunch(tape: Planes, first: { inputs: Planes; outputs: Planes }): void {
    const { inputs, outputs } = this.circuit;
    const start = this.rows - this.launchRows.length;
    tape.set(first.inputs.subarray(0, inputs.length * WORDS), start * WORDS);
    tape.set(first.outputs.subarray(outputs.length * WORDS), (start + inputs.length) * WORDS);
  }

  /** `outputs` is the circuit's response to the loads that the frames start from. */
  write(tape: Planes, frames: Frames, outputs: Planes): void {
    const { layout } = this;
    const { shifts, chains } = layout;
    tape.fill(-1, (shifts + 1) * WORDS, 2 * (shifts + 1) * WORDS);
    chains.forEach((cells, chain) => {
      cells.forEach(({ captures }, position) => {
        const row = rowOf(tape, this.cellRow(chain, position, 0));
        const kept = loadedRow(layout, chain, position);
        row.set(captures === undefined ? rowOf(frames.before, kept) : rowOf(outputs, captures));
        if (frames.first === 0) {
          // Nothing has been captured before the first load.
          row[0] &= ~1;
        }
      });
      for (let shift = 0; shift < shifts; shift++) {
        tape.set(rowOf(frames.after, shift * chains.length + chain), this.cellRow(chain, 0, shift + 1) * WORDS);
      }
    });
  }

  /** Adds the transitions within the written bits to each chain's counts, all but `toggles`. */
  countTransitions(tape: Planes, frames: Frames, counts: ChainActivity[]): void {
    const { layout } = this;
    const { patterns, before } = frames;
    const all = frames.lanes(0, patterns + 1);
    const captures = frames.lanes(1, patterns + 1);
    const loads = frames.lanes(0, patterns);
    const laterLoads = frames.lanes(1, patterns);
    layout.chains.forEach((cells, chain) => {
      const count = counts[chain];
      const last = cells.length - 1;
      const cell = (position: number, shift: number): Planes => rowOf(tape, this.cellRow(chain, position, shift));
      count.scanIn += countDifferences(rowOf(before, loadedRow(layout, chain, 0)), cell(0, 1), laterLoads);
      const loaded = rowOf(before, loadedRow(layout, chain, last));
      const launched = this.launchedIn(tape, cells[last]) ?? loaded;
      count.scanOut +=
        countDifferences(loaded, launched, captures) + countDifferences(launched, cell(last, 0), captures);
      for (let shift = 0; shift < layout.shifts; shift++) {
        count.scanIn += shift === 0 ? 0 : countDifferences(cell(0, shift), cell(0, shift + 1), loads);
        count.scanOut += countDifferences(cell(last, shift), cell(last, shift + 1), all);
      }
      for (let position = 0; position < last; position++) {
        const inLoad = countDifferences(cell(position, layout.shifts), cell(position + 1, layout.shifts), loads);
        count.weightedIn += (position + 1) * inLoad;
        count.weightedOut += (last - position) * countDifferences(cell(position, 0), cell(position + 1, 0), all);
      }
    });
  }

  private launchedIn(tape: Planes, { drives }: ScanCell): Planes | undefined {
    return drives === undefined || this.launchRows.length === 0 ? undefined : rowOf(tape, this.launchRows[drives] - 1);
  }

  /** The row that the cell at `position` from scan-in holds after a number of shifts. */
  private cellRow(chain: number, position: number, shifts: number): number {
    return this.starts[chain] + this.layout.chains[chain].length - 1 - position + shifts;
  }
}
