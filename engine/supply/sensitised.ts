/** The delays that patterns sensitise, 32 lanes at a time. The time of a net in a lane stands at `32 * net + lane`. */
import type { Circuit } from '../circuit/circuit.js';
import { Driver, patternOutputs } from '../circuit/circuit.js';
import { lowestOne } from '../math/bits.js';
import type { ClockFrames } from './clock-frames.js';

export class SensitisedTiming {
  /** When each net toggles after the launch. It holds anything in a lane where the net does not. */
  readonly arrival: Float32Array;
  private readonly toggles: Int32Array;
  /** The values after the launch. */
  private readonly values: Int32Array;
  private readonly ends: number[];

  constructor(
    private readonly circuit: Circuit,
    private readonly delays: Float64Array,
  ) {
    this.arrival = new Float32Array(32 * delays.length);
    this.toggles = new Int32Array(delays.length);
    this.values = new Int32Array(delays.length);
    this.ends = patternOutputs(circuit);
  }

  /** A gate follows the earliest input that takes it over, or else its latest that toggles. Hazards are ignored. */
  launch(frames: ClockFrames, word: number, lanes: number): void {
    const { arrival, toggles, values, delays } = this;
    const { faninStart, fanins } = this.circuit;
    for (let gate = 0; gate < delays.length; gate++) {
      toggles[gate] = frames.togglesOf(0, gate, word) & lanes;
      values[gate] = frames.valueOf(1, gate, word);
      const controlled = toggles[gate] === 0 ? 0 : this.controlledBesides(gate, -1);
      for (let left = toggles[gate]; left !== 0; left &= left - 1) {
        const lane = lowestOne(left);
        const isControlled = (controlled >>> lane) & 1;
        let time = isControlled ? Infinity : 0;
        for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
          if ((toggles[fanins[pin]] >>> lane) & 1) {
            const input = arrival[32 * fanins[pin] + lane];
            time = isControlled ? Math.min(time, input) : Math.max(time, input);
          }
        }
        arrival[32 * gate + lane] = time + delays[gate];
      }
    }
  }

  /** The latest transition at a capturing cell, or 0. */
  longest(lane: number): number {
    let latest = 0;
    for (const net of this.ends) {
      if ((this.toggles[net] >>> lane) & 1) {
        latest = Math.max(latest, this.arrival[32 * net + lane]);
      }
    }
    return latest;
  }

  /** For each net, the longest way on to a capturing cell past no controlling side input, or `-Infinity`. */
  traceTails(tails: Float32Array): void {
    const { faninStart, fanins } = this.circuit;
    const reached = new Int32Array(this.delays.length);
    tails.fill(-Infinity);
    for (const net of this.ends) {
      tails.fill(0, 32 * net, 32 * net + 32);
      reached[net] = -1;
    }
    for (let gate = reached.length - 1; gate >= 0; gate--) {
      for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
        const passing = reached[gate] & ~this.controlledBesides(gate, pin);
        reached[fanins[pin]] |= passing;
        for (let left = passing; left !== 0; left &= left - 1) {
          const lane = lowestOne(left);
          const at = 32 * fanins[pin] + lane;
          tails[at] = Math.max(tails[at], tails[32 * gate + lane] + this.delays[gate]);
        }
      }
    }
  }

  /** The lanes in which an input of the gate, other than `skipped`, ends at the controlling value. */
  private controlledBesides(gate: number, skipped: number): number {
    const { drivers, faninStart, fanins } = this.circuit;
    const driver: Driver = drivers[gate];
    if (driver < Driver.And || driver > Driver.Nor) {
      return 0;
    }
    const inversion = driver <= Driver.Nand ? -1 : 0;
    let lanes = 0;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      lanes |= pin === skipped ? 0 : this.values[fanins[pin]] ^ inversion;
    }
    return lanes;
  }
}

/** The word's share of the first `lanes` of a block. */
export function laneMask(word: number, lanes: number): number {
  return lanes >= 32 * (word + 1) ? -1 : ~(-1 << (lanes - 32 * word));
}
