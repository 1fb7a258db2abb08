import type { FileReference } from '../circuit/cut-plan.js';
import { refuse } from '../circuit/problem.js';
import { undetectedIn } from '../faults/detections.js';
import type { Control } from '../hardware/controller.js';
import type { Signal } from '../hardware/expression.js';
import type { HardwareBuilder } from '../hardware/hardware.js';
import { DecoderRun } from '../hardware/run-decoder.js';
import { buildTopoffSwitch, decoderSite } from '../hardware/topoff-switch.js';
import { range } from '../math/bits.js';
import type { Call } from '../methods/declaration.js';
import type { TestSite } from '../methods/generator-site.js';
import type { TopoffMethod } from '../methods/method.js';
import { careBitsOf, countCareBits, matches } from '../methods/topoff/cubes.js';
import type { Encoding, TopoffSite } from '../methods/topoff/site.js';
import { gradeTrial } from '../methods/trial.js';
import type { Continuation } from '../sim/continued-stimulus.js';
import { unpackPatterns } from '../sim/planes.js';
import type { Stimulus } from '../sim/stimulus.js';
import { clocksPerPattern } from '../sim/stimulus.js';
import type { AccountedDemand, ReadFile } from './demand.js';
import { faultDemand, fileDemand, readCubes } from './demand.js';
import { coveragePercent, formatMetric } from './metrics.js';
import { ratedClock } from './pacing.js';
import { SliceOrder } from './slice-order.js';
import type { Stall } from './stalls.js';

/** The deterministic patterns that follow the random ones, as the decoder's gates put them out. Plain data. */
export interface Topoff extends Continuation {
  /** Of the cubes that were encoded. */
  careBits: number;
  stalls: Stall[];
  /** Of a coded sequence: bits for each vector, and the decoder's gate equivalents without its ROM. */
  code?: { entropy: number; decoderArea: number };
}

/** The second phase of a test: `encode` settles its `patterns`, and then `build` adds it to the hardware. */
export class TopoffPhase {
  private readonly order: SliceOrder;
  private demand?: Promise<AccountedDemand>;
  private encoding?: Encoding;

  /** `random` is the generator's stimulus. */
  constructor(
    private readonly call: Call,
    private readonly site: TestSite,
    private readonly random: Stimulus,
    private readonly read: ReadFile,
  ) {
    this.order = new SliceOrder(site.circuit, site.layout);
  }

  get patterns(): number {
    return this.encoding?.cubes.length ?? 0;
  }

  async encode(method: TopoffMethod): Promise<void> {
    if (this.site.layout?.atSpeed && this.call.arguments.stream === 'tester') {
      refuse(this.call.at, "An at-speed test cannot take its data from the tester. Use 'stream: rom'.");
    }
    const site: TopoffSite = {
      ...this.site,
      shape: this.order.shape,
      demand: () => (this.demand ??= this.findDemand()),
      missed: () => this.missed(),
      continuation: (count) => this.continuation(count),
    };
    this.encoding = await method.encode(this.call, site);
  }

  /** Returns the channels that go to the CUT in place of `generated`. With nothing to apply, nothing is built. */
  async build(
    hardware: HardwareBuilder,
    control: Control,
    generated: Signal,
  ): Promise<{ channels: Signal; topoff?: Topoff }> {
    const { encoding, site, order } = this;
    if (!encoding) {
      await this.report([]);
      return { channels: generated };
    }
    const { cubes } = encoding;
    const place = decoderSite(hardware, `${this.call.method}, ${cubes.length} patterns`, control);
    const decoder = encoding.build(place);
    const options = { generated, decoder, randomPatterns: site.patterns, direct: !site.layout };
    const channels = buildTopoffSwitch(hardware, control, options);

    const { patterns, stalls } = await this.decode(new DecoderRun(place, decoder), cubes.length);
    if (decoder.flips) {
      this.continuation(cubes.length).forEach((bits, index) => bits.forEach((bit, at) => (patterns[index][at] ^= bit)));
    }
    if (!cubes.every((cube, index) => matches(patterns[index], careBitsOf(cube)))) {
      throw new Error(`The decoder of ${this.call.method} does not put out the cubes that it was built for.`);
    }
    await this.report(patterns);
    const rows = patterns.map((pattern) => order.toRows(pattern));
    return { channels, topoff: { after: site.patterns, patterns: rows, careBits: countCareBits(cubes), stalls } };
  }

  private async decode(run: DecoderRun, count: number): Promise<Pick<Topoff, 'patterns' | 'stalls'>> {
    const { pace, patterns: after } = this.site;
    const { channels, clocks } = this.order.shape;
    const patterns = range(count).map(() => new Uint8Array(channels * clocks));
    const stalls: Stall[] = [];
    for (const [index, bits] of patterns.entries()) {
      pace.report('Running the decoder', index / count);
      await pace.breathe();
      for (let slice = 0; slice < clocks; slice++) {
        const length = run.nextSlice(bits, slice * channels) * (this.site.layout?.atSpeed?.divider ?? 1);
        if (length > 0) {
          stalls.push({ before: this.clockOf(after + index, slice), length });
        }
      }
    }
    return { patterns, stalls };
  }

  /** The clock that takes a slice in, were there no stalls. Patterns count from 0. */
  private clockOf(pattern: number, slice: number): number {
    const { layout } = this.site;
    return layout
      ? ratedClock({ layout, patterns: pattern }, layout.shifts + pattern * clocksPerPattern(layout) + slice + 1)
      : pattern;
  }

  private continuation(count: number): Uint8Array[] {
    const { random, order, site } = this;
    const later: Stimulus = { fill: (first, planes) => random.fill(site.patterns + first, planes) };
    return unpackPatterns(later, order.rows, count).map((rows) => order.fromRows(rows));
  }

  private async missed(): Promise<number[]> {
    return undetectedIn(await gradeTrial(this.site, this.random, 'Grading the random patterns'));
  }

  private async findDemand(): Promise<AccountedDemand> {
    const { site, order } = this;
    const file = this.call.arguments.cubes as FileReference | undefined;
    const cubes = file && readCubes(this.read(file), file, site, order);
    const missed = await this.missed();
    const target = this.target();
    const enough = target === undefined ? undefined : target - (site.faults.count - missed.length);
    const request = { site, order, missed, enough };
    return file && cubes ? fileDemand(request, file, cubes) : faultDemand(request);
  }

  /** The faults that the whole test must detect, where the call sets a coverage. */
  private target(): number | undefined {
    const { coverage } = this.call.arguments;
    return typeof coverage === 'number' ? Math.ceil((coverage * this.site.faults.count) / 100) : undefined;
  }

  /** Nothing that was asked for is left out in silence. */
  private async report(patterns: Uint8Array[]): Promise<void> {
    const { call, site } = this;
    const demand = await this.demand;
    const messages = demand?.shortfall(patterns, call.method) ?? [];
    const detected = site.faults.count - (demand?.undetected(patterns).length ?? 0);
    if (detected < (this.target() ?? 0)) {
      const reached = formatMetric('coverage', coveragePercent(detected, site.faults.count));
      const cause = `The cubes bring the coverage only to ${reached}, in which untestable faults count as missed.`;
      messages.push(`${cause} Lower the target, or leave it out.`);
    }
    site.problems.push(...messages.map((message) => ({ severity: 'warning' as const, message, at: call.at })));
    if (patterns.length === 0 && messages.length === 0) {
      const message = `The random patterns leave nothing for ${call.method} to do, so no decoder is built.`;
      site.problems.push({ severity: 'info', message, at: call.at });
    }
  }
}
