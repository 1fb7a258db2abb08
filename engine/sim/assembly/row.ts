/** One bit for each of 512 lanes. WebAssembly has no value this wide, so code on rows names the four quarters. */
export class Row {
  a: v128;
  b: v128;
  c: v128;
  d: v128;

  set(a: v128, b: v128, c: v128, d: v128): void {
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
  }

  copy(from: Row): void {
    this.set(from.a, from.b, from.c, from.d);
  }

  fill(word: i32): void {
    const bits = i32x4.splat(word);
    this.set(bits, bits, bits, bits);
  }

  include(other: Row): void {
    this.set(v128.or(this.a, other.a), v128.or(this.b, other.b), v128.or(this.c, other.c), v128.or(this.d, other.d));
  }

  keep(other: Row): void {
    this.set(
      v128.and(this.a, other.a),
      v128.and(this.b, other.b),
      v128.and(this.c, other.c),
      v128.and(this.d, other.d),
    );
  }

  isEmpty(): bool {
    return !anyLane(this.a, this.b, this.c, this.d);
  }

  /** The lowest lane that is set, or -1. */
  firstLane(): i32 {
    for (let offset: usize = 0; offset < ROW_BYTES; offset += 8) {
      const bits = load<u64>(changetype<usize>(this) + offset);
      if (bits !== 0) {
        return i32(offset) * 8 + i32(ctz(bits));
      }
    }
    return -1;
  }
}

export const ROW_BYTES: usize = 64;

export function rowAt(rows: usize, index: u32): Row {
  return changetype<Row>(rows + index * ROW_BYTES);
}

export function wordAt(words: usize, index: u32): u32 {
  return load<u32>(words + (index << 2));
}

export function setWord(words: usize, index: u32, value: u32): void {
  store<u32>(words + (index << 2), value);
}

export function anyLane(a: v128, b: v128, c: v128, d: v128): bool {
  return v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)));
}
