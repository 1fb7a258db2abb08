import type { KernelCode } from '../sim/kernel.js';
import type { KernelInstance } from '../sim/kernel-instance.js';
import { instantiateKernel } from '../sim/kernel-instance.js';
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

const SCRATCH_WORDS = 4096;

/** The planes may lie in any memory, so the bits are made in a page of another and copied. */
let scratch: KernelInstance<KernelCode, 'page'> | undefined;

function fillBlock(planes: Planes, width: number, seed: number, block: number): void {
  const offset = mix(mix(seed) + block);
  const stride = mix(offset ^ seed) | 1;
  const words = width * WORDS;
  scratch ??= instantiateKernel({ page: SCRATCH_WORDS });
  const { page } = scratch.regions;
  for (let word = 0; word < words; word += page.length) {
    const count = Math.min(page.length, words - word);
    scratch.code.fillRandom(page.byteOffset, count, offset + Math.imul(word, stride), stride);
    planes.set(page.subarray(0, count), word);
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
