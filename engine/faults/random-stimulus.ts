import type { Planes, Stimulus } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';

/** Uniform random patterns of `width` bits. A pattern depends only on the seed and its own number. */
export function randomStimulus(width: number, seed = 1): Stimulus {
  return {
    fill(first, planes) {
      const block = Math.floor(first / BLOCK);
      fillBlock(planes, width, seed, block);
      if (first % BLOCK !== 0) {
        const next = new Int32Array(width * WORDS);
        fillBlock(next, width, seed, block + 1);
        advanceLanes(planes, next, first % BLOCK);
      }
    },
  };
}

/** Each block has its own stream of Doty-Humphrey's small fast counting generator, sfc32. */
function fillBlock(planes: Planes, width: number, seed: number, block: number): void {
  const warmUp = 16;
  let a = 0x9e3779b9 | 0;
  let b = seed | 0;
  let c = block | 0;
  for (let word = -warmUp; word < width * WORDS; word++) {
    const output = (a + b + word) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    if (word >= 0) {
      planes[word] = output;
    }
  }
}

/** Drops the first lanes of each row, and fills the row up from the same row of `next`. */
function advanceLanes(planes: Planes, next: Planes, lanes: number): void {
  const joined = new Int32Array(2 * WORDS);
  const bits = lanes & 31;
  for (let start = 0; start < next.length; start += WORDS) {
    joined.set(planes.subarray(start, start + WORDS));
    joined.set(next.subarray(start, start + WORDS), WORDS);
    for (let word = 0; word < WORDS; word++) {
      const from = word + (lanes >> 5);
      planes[start + word] = bits === 0 ? joined[from] : (joined[from] >>> bits) | (joined[from + 1] << (32 - bits));
    }
  }
}
