import { range } from '../../math/bits.js';
import { selectLanes } from '../../sim/planes.js';
import type { Planes } from '../../sim/stimulus.js';
import { BLOCK, WORDS } from '../../sim/stimulus.js';

/** The bits that one step of a search inverts. */
export type Move = number[];

/** Lane 0 keeps the bits as they are. */
export const MOVES_PER_STEP = BLOCK - 1;

/** Hill climbing, with a variant of the bits in each lane of a block. */
export class Climb {
  cost = Infinity;
  private readonly planes: Planes;

  /** `costsOf` takes a row for each bit, and gives the cost of each lane. */
  constructor(
    readonly bits: Uint8Array,
    private readonly costsOf: (planes: Planes) => Float64Array,
  ) {
    this.planes = new Int32Array(bits.length * WORDS);
  }

  /**
   * Tries each move alone. Most gains are independent, so it then tries the best one, the best two and so on together,
   * and keeps the cheapest. Moves that change nothing may come along, which lets it cross a plateau. True if it gained.
   */
  step(moves: Move[]): boolean {
    const alone = this.tryOut(moves, false);
    const harmless = range(moves.length).filter((move) => alone[move + 1] <= alone[0]);
    const ranked = harmless.sort((a, b) => alone[a + 1] - alone[b + 1]).map((move) => moves[move]);
    const together = this.tryOut(ranked, true);
    const best = range(ranked.length + 1).reduce((a, b) => (together[b] <= together[a] ? b : a));
    ranked.slice(0, best).forEach((move) => move.forEach((bit) => (this.bits[bit] ^= 1)));
    this.cost = together[best];
    return this.cost < alone[0];
  }

  private tryOut(moves: Move[], addUp: boolean): Float64Array {
    const { planes } = this;
    const lanes = new Int32Array(WORDS);
    this.bits.forEach((bit, row) => planes.fill(-bit, row * WORDS, (row + 1) * WORDS));
    moves.forEach((move, index) => {
      const lane = index + 1;
      selectLanes(lanes, lane, addUp ? BLOCK : lane + 1);
      for (const bit of move) {
        for (let word = lane >> 5; word < WORDS && lanes[word] !== 0; word++) {
          planes[bit * WORDS + word] ^= lanes[word];
        }
      }
    });
    return this.costsOf(planes);
  }
}
