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

/** Each word is a hash of its place, so no word waits for another. */
function fillBlock(planes: Planes, width: number, seed: number, block: number): void {
  const offset = mix(mix(seed) + block);
  const stride = mix(offset ^ seed) | 1;
  const words = width * WORDS;
  for (let word = 0; word < words; word++) {
    planes[word] = mix(offset + Math.imul(word, stride));
  }
}

/** The finalizer of MurmurHash3. */
function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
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
