/** Transposes in place the 32 × 32 bits from `words[start]` on: bit `j` of word `i` becomes bit `i` of word `j`. */
export function transposeBits(words: Int32Array, start = 0): void {
  for (let size = 16, mask = 0xffff; size > 0; size >>= 1, mask ^= mask << size) {
    for (let row = 0; row < 32; row = (row + size + 1) & ~size) {
      const swapped = ((words[start + row] >>> size) ^ words[start + row + size]) & mask;
      words[start + row] ^= swapped << size;
      words[start + row + size] ^= swapped;
    }
  }
}
