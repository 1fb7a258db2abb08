import { delayLanes, selectLanes } from '../sim/planes.js';
import type { Planes, Stimulus } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';

/**
 * A block of frames, one to each lane. Frame `f` holds the clocks that lead from pattern `f` to pattern `f + 1`, where
 * patterns count from 1. So frame 0 starts from zeros, and the frame after the last pattern ends in zeros.
 */
export class Frames {
  /** The frame in lane 0. */
  first = -1;
  /** The stimulus that each frame starts from, and the one that it applies. */
  readonly before: Planes;
  readonly after: Planes;

  constructor(
    private readonly stimulus: Stimulus,
    readonly rows: number,
    readonly patterns: number,
  ) {
    this.before = new Int32Array(rows * WORDS);
    this.after = new Int32Array(rows * WORDS);
  }

  load(block: number): void {
    this.first = block * BLOCK;
    this.fill(this.first - BLOCK, this.before);
    this.fill(this.first, this.after);
    delayLanes(this.after, this.before);
  }

  /** The lanes of the frames from `from` up to, but without, `to`. */
  lanes(from: number, to: number): Planes {
    const lanes = new Int32Array(WORDS);
    selectLanes(lanes, from - this.first, to - this.first);
    return lanes;
  }

  private fill(first: number, planes: Planes): void {
    if (first < 0 || first >= this.patterns) {
      planes.fill(0);
      return;
    }
    this.stimulus.fill(first, planes);
    if (first + BLOCK > this.patterns) {
      const applied = this.lanes(0, this.patterns);
      planes.forEach((bits, word) => (planes[word] = bits & applied[word % WORDS]));
    }
  }
}
