// Random bits. Each word is a hash of its place, so no word waits for another.

/** Writes at `target` the hashes of `first`, `first + stride` and so on. `words` is a multiple of 4. */
export function fillRandom(target: usize, words: u32, first: i32, stride: i32): void {
  const step = i32x4.splat(4 * stride);
  let places = i32x4.add(i32x4.splat(first), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(stride)));
  const end = target + (words << 2);
  for (let at = target; at < end; at += 16) {
    v128.store(at, mix(places));
    places = i32x4.add(places, step);
  }
}

/** The finalizer of MurmurHash3. */
function mix(value: v128): v128 {
  const first = i32x4.mul(fold(value, 16), i32x4.splat(0x85ebca6b));
  const second = i32x4.mul(fold(first, 13), i32x4.splat(0xc2b2ae35));
  return fold(second, 16);
}

function fold(value: v128, bits: i32): v128 {
  return v128.xor(value, i32x4.shr_u(value, bits));
}
