import type { RomRead } from '../hardware/lowering.js';
import { onesOf } from '../math/bits.js';
import { addWords } from './lfsr-planes.js';
import { laneBit } from './planes.js';
import type { Planes } from './stimulus.js';
import { WORDS } from './stimulus.js';

/** Reads a ROM in all lanes at once. It is quick where few addresses occur, as with one from a counter of clocks. */
export class RomPlanes {
  private readonly ones: number[][];
  private readonly waiting = new Int32Array(WORDS);
  private readonly lanes = new Int32Array(WORDS);

  constructor(private readonly rom: RomRead) {
    this.ones = rom.words.map(onesOf);
  }

  /** `values` has a row for each node. The rows of the ROM's data follow one another. */
  read(values: Planes): void {
    const { waiting, lanes } = this;
    const { data } = this.rom;
    const first = (data[0] >> 1) * WORDS;
    values.fill(0, first, first + data.length * WORDS);
    waiting.fill(-1);
    for (let word = 0; word < WORDS; word++) {
      while (waiting[word] !== 0) {
        const address = this.selectLike(values, 32 * word + 31 - Math.clz32(waiting[word]));
        this.ones[address]?.forEach((bit) => addWords(values, first + bit * WORDS, lanes, 0, WORDS));
        addWords(waiting, 0, lanes, 0, WORDS);
      }
    }
  }

  /** Gives a lane's address, and sets `lanes` to all that have the same. */
  private selectLike(values: Planes, lane: number): number {
    let address = 0;
    this.lanes.fill(-1);
    this.rom.address.forEach((literal, digit) => {
      const node = literal >> 1;
      const value = laneBit(values, node, lane);
      address |= (value ^ (literal & 1)) << digit;
      for (let word = 0; word < WORDS; word++) {
        this.lanes[word] &= values[node * WORDS + word] ^ (value - 1);
      }
    });
    return address;
  }
}
