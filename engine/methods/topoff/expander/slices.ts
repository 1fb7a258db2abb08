import type { Cube } from '../../../atpg/cube.js';
import { range } from '../../../math/bits.js';
import { Random } from '../../../math/random.js';
import { careBitsOf, countMissing, emptyCube, setCareBits } from '../cubes.js';
import { encodableNeeds } from '../regenerate.js';
import type { Need, TopoffSite } from '../site.js';
import type { Expansion } from './networks.js';

/** Patterns that the expansion can put out: the cube of each, and the input for each of its slices. */
export async function encodeSlices(
  expansion: Expansion,
  site: TopoffSite,
): Promise<{ cubes: Cube[]; words: bigint[] }> {
  const { shape, pace } = site;
  const demand = await site.demand();
  const table = new InputTable(expansion, shape.channels);
  const needs = await encodableNeeds(demand, (care) => table.obstacles(care), site);
  const found = { cubes: [] as Cube[], words: [] as bigint[] };
  for (let pending = needs; pending.length > 0;) {
    pace.report('Encoding slices', 1 - pending.length / needs.length);
    await pace.breathe();
    const cube = emptyCube(shape);
    const packed = new Set(pending.filter((need) => pack(need, cube, table)));
    const inputs = range(shape.clocks).map((slice) => table.inputFor(sliceOf(cube, slice, shape.channels)) ?? 0);
    const pattern = cube.map((_, at) =>
      expansion.valueOf(at % shape.channels, inputs[Math.floor(at / shape.channels)]),
    );
    pending = demand.unmet(pending, [pattern]).filter((need) => !packed.has(need));
    found.cubes.push(cube);
    found.words.push(...inputs.map(BigInt));
  }
  return found;
}

/** Adds the need to the cube, if every slice then still has an input. */
function pack({ care }: Need, cube: Cube, table: InputTable): boolean {
  const fits =
    countMissing(cube, care) < Infinity &&
    table
      .slicesOf(care)
      .every(([slice, bits]) => table.inputFor([...sliceOf(cube, slice, table.channels), ...bits]) !== undefined);
  if (fits) {
    setCareBits(cube, care);
  }
  return fits;
}

function sliceOf(cube: Cube, slice: number, channels: number): number[] {
  return [...careBitsOf(cube.subarray(slice * channels, (slice + 1) * channels))];
}

/** Finds inputs for slices in the final logic, so one with more care bits than are guaranteed often has one too. */
class InputTable {
  /** At `2 * channel + value`, the inputs that give it. */
  private readonly giving: Int32Array[];
  private readonly random = new Random(1);

  constructor(
    expansion: Expansion,
    readonly channels: number,
  ) {
    const count = 2 ** expansion.inputs;
    this.giving = range(2 * channels).map(() => new Int32Array(Math.ceil(count / 32)));
    for (let channel = 0; channel < channels; channel++) {
      for (let input = 0; input < count; input++) {
        this.giving[2 * channel + expansion.valueOf(channel, input)][input >> 5] |= 1 << (input & 31);
      }
    }
  }

  /** Any input that gives these care bits of one slice. It varies, since the free bits detect faults by chance. */
  inputFor(care: number[]): number | undefined {
    const { giving, random } = this;
    const words = giving[0].length;
    const start = random.below(words);
    for (let step = 0; step < words; step++) {
      const word = (start + step) % words;
      const inputs = care.reduce((left, bit) => left & giving[bit][word], giving[0][word] | giving[1][word]);
      if (inputs !== 0) {
        const belowRandomBit = inputs & (~0 >>> random.below(32));
        return 32 * word + 31 - Math.clz32(belowRandomBit || inputs);
      }
    }
    return undefined;
  }

  /** The care bits of the first slice that has no input. */
  obstacles(care: Int32Array): number[] {
    const [slice, bits] = this.slicesOf(care).find(([, each]) => this.inputFor(each) === undefined) ?? [0, []];
    return bits.map((bit) => bit + 2 * slice * this.channels);
  }

  /** Each slice that has care bits, and those, counted from its start. */
  slicesOf(care: Int32Array): [number, number[]][] {
    const slices = new Map<number, number[]>();
    for (const bit of care) {
      const slice = Math.floor(bit / (2 * this.channels));
      slices.set(slice, [...(slices.get(slice) ?? []), bit % (2 * this.channels)]);
    }
    return [...slices];
  }
}
