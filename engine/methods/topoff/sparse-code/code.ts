import type { Cube } from '../../../atpg/cube.js';
import { bitLength, bitOf, range } from '../../../math/bits.js';
import type { Equation } from '../../../math/linear-system.js';
import { LinearSystem, rowOf } from '../../../math/linear-system.js';
import { careBitsOf } from '../cubes.js';

const HASH_SEED = 0x9e3779b9;
export const HASH_FEEDBACK = 0x80200003;
/** The bit that enters the hash is the XOR of these products of the register's bits. */
export const HASH_FILTER = [[0], [3, 11], [7, 19, 29]];

/** A header counts the table's bits, from none to all, and keeps its highest value for the escape. */
export function tableSize(header: number): number {
  return 2 ** header - 2;
}

/** The hash of each position in turn. Its filter is not linear, as a bare LFSR would cap the rank at 32. */
export class HashStream {
  register = HASH_SEED;
  hash = 0n;

  constructor(private readonly size: number) {
    range(size).forEach(() => this.step());
  }

  step(): void {
    const { register } = this;
    const products = HASH_FILTER.filter((bits) => bits.every((bit) => (register >>> bit) & 1));
    this.hash = BigInt.asUintN(this.size, (this.hash << 1n) | BigInt(products.length & 1));
    this.register = ((register >>> 1) ^ (register & 1 ? HASH_FEEDBACK : 0)) >>> 0;
  }
}

/** Codes test data a segment at a time, as the shortest table whose parity with the hash gives every care bit. */
export class SparseEncoder {
  private readonly equations: (Equation & { position: number })[] = [];

  constructor(
    private readonly data: Cube,
    private readonly header: number,
  ) {
    const size = tableSize(header);
    const stream = new HashStream(size);
    let position = 0;
    for (const bit of careBitsOf(data)) {
      for (; position < bit >> 1; position++) {
        stream.step();
      }
      this.equations.push({ position, row: rowOf(stream.hash, size), value: bit & 1 });
    }
  }

  /** From the segment that holds a few care bits on average to the one that would fill a table. */
  segmentsToTry(): number[] {
    const longest = (tableSize(this.header) * this.data.length) / Math.max(1, this.equations.length);
    const lengths = range(20).map((step) => Math.min(this.data.length, Math.ceil(longest * 0.85 ** step)));
    return [...new Set(lengths)];
  }

  /** The bits in the order of sending. */
  encode(segment: number): number[] {
    const groups = range(Math.ceil(this.data.length / segment)).map((): Equation[] => []);
    this.equations.forEach((equation) => groups[Math.floor(equation.position / segment)].push(equation));
    return groups.flatMap((equations, index) =>
      this.record(equations, this.data.subarray(index * segment, (index + 1) * segment)),
    );
  }

  /** A segment that no table fits is sent as it is, behind the escape. */
  private record(equations: Equation[], segment: Cube): number[] {
    const { header } = this;
    const lowestFirst = (value: bigint, width: number): number[] => range(width).map((index) => bitOf(value, index));
    const system = new LinearSystem(tableSize(header));
    if (!system.add(equations)) {
      return [...lowestFirst(-1n, header), ...segment.map((bit) => Number(bit === 1))];
    }
    const table = system.solve();
    return [...lowestFirst(BigInt(bitLength(table)), header), ...lowestFirst(table, bitLength(table))];
  }
}
