import { areaOf, roundArea } from '../hardware/area.js';
import type { Decoder, DecoderSite } from '../hardware/decoder.js';
import type { Expression, Signal } from '../hardware/expression.js';
import { bit, concat, ZERO } from '../hardware/expression.js';
import type { HardwareBuilder } from '../hardware/hardware.js';
import type { NonScanControl } from '../hardware/non-scan.js';
import { buildStoredStart } from '../hardware/non-scan.js';
import { DecoderRun } from '../hardware/run-decoder.js';
import { buildTopoffSwitch, decoderSite } from '../hardware/topoff-switch.js';
import { withHeldInputs } from '../hardware/wrapper.js';
import type { TestSite } from '../methods/generator-site.js';
import type { CodedSequence } from '../methods/method.js';
import { isKnown } from '../sim/sequential/sequence.js';
import type { StoredSequence } from './stored-sequence.js';
import type { Topoff } from './topoff.js';

export interface Stored {
  method: string;
  sequence: StoredSequence;
  coded: CodedSequence;
}

/** What goes to the CUT: a bit for each driven input, and whether the pattern is a reset. */
export interface Drive {
  output: Signal;
  reset?: Expression;
}

export interface StoredPhase extends Drive {
  topoff: Topoff;
  /** With no random patterns, the test waits so many clocks for its first vector. */
  firstWait: number;
}

/** Adds the decoder of a stored sequence, which takes over from `random` if there is one. `site.patterns` are those. */
export async function buildStoredPhase(
  hardware: HardwareBuilder,
  control: NonScanControl,
  { stored, random, site }: { stored: Stored; random?: Drive; site: TestSite },
): Promise<StoredPhase> {
  const { sequence, coded } = stored;
  const place = decoderSite(
    hardware,
    `${stored.method}, ${coded.vectors.length} vectors, ${coded.distinct} distinct`,
    control,
  );
  const decoder = coded.build(place);
  const waits = await runDecoder(new DecoderRun(place, decoder), stored, site);

  const drive = random
    ? afterRandom(hardware, control, { place, decoder, sequence, random, site })
    : alone(hardware, control, decoder, sequence);
  const stalls = waits.map((length, index) => ({ before: site.patterns + index, length }));
  const topoff: Topoff = {
    after: site.patterns,
    patterns: coded.vectors.map((vector) => rowOf(vector, sequence, site)),
    careBits: sequence.cubes.reduce((sum, cube) => sum + cube.filter(isKnown).length, 0),
    stalls: stalls.filter(({ before, length }) => before > 0 && length > 0),
    code: { entropy: coded.entropy, decoderArea: areaWithoutRom(place) },
  };
  return { ...drive, topoff, firstWait: random ? 0 : waits[0] };
}

interface Handover {
  place: DecoderSite;
  decoder: Decoder;
  sequence: StoredSequence;
  random: Drive;
  site: TestSite;
}

/** The reset goes through the switch as one more channel. */
function afterRandom(
  hardware: HardwareBuilder,
  control: NonScanControl,
  { place, decoder, sequence, random, site }: Handover,
): Drive {
  const stored = spread(decoder.slice, sequence);
  const resets = stored.reset !== undefined || random.reset !== undefined;
  const joined = (inputs: Expression, reset = ZERO): Expression => concat(resets ? [inputs, reset] : [inputs]);
  const applied = buildTopoffSwitch(hardware, control, {
    generated: joined(random.output, random.reset),
    decoder: { ...decoder, slice: place.block.wire('stored', joined(stored.inputs, stored.reset)) },
    randomPatterns: site.patterns,
    direct: true,
  });
  return { output: applied, reset: resets ? bit(applied, applied.width - 1) : undefined };
}

function alone(hardware: HardwareBuilder, control: NonScanControl, decoder: Decoder, sequence: StoredSequence): Drive {
  const block = hardware.block('topoff', 'holds the decoded vector');
  const { inputs, reset } = spread(buildStoredStart(block, control, decoder), sequence);
  return { output: block.wire('applied', inputs), reset };
}

function spread(slice: Signal, { columns, resets }: StoredSequence): { inputs: Expression; reset?: Expression } {
  return {
    inputs: concat(columns.map((column) => bit(slice, column))),
    reset: resets ? bit(slice, slice.width - 1) : undefined,
  };
}

/** Holds the decoder's gates to the sequence, and gives the clocks that the test waits for each vector. */
async function runDecoder(run: DecoderRun, { method, sequence }: Stored, { pace }: TestSite): Promise<number[]> {
  const waits: number[] = [];
  const decoded = new Uint8Array(sequence.cubes[0].length);
  for (const cube of sequence.cubes) {
    waits.push(run.nextSlice(decoded, 0));
    if (cube.some((value, column) => isKnown(value) && value !== decoded[column])) {
      throw new Error(`The decoder of ${method} does not put out the sequence that it was built for.`);
    }
    pace.report('Running the decoder', waits.length / sequence.cubes.length);
    await pace.breathe();
  }
  return waits;
}

/** The rows of the stimulus: every input, and then the reset. */
function rowOf(vector: Uint8Array, { columns, resets }: StoredSequence, { circuit }: TestSite): Uint8Array {
  const driven = columns.map((column) => vector[column]);
  return Uint8Array.from([...withHeldInputs(circuit, driven), resets ? vector[vector.length - 1] : 0]);
}

function areaWithoutRom({ block: { block } }: DecoderSite): number {
  const wires = block.wires.map((wire) =>
    wire.value.kind === 'rom' ? { ...wire, value: { ...wire.value, words: [] } } : wire,
  );
  return roundArea(areaOf({ ...block, wires }));
}
