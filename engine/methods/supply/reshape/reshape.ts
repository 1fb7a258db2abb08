import type { Cube } from '../../../atpg/cube.js';
import { X } from '../../../atpg/cube.js';
import { FaultClass } from '../../../atpg/fault-class.js';
import { Workbench } from '../../../atpg/workbench.js';
import type { Problem } from '../../../circuit/problem.js';
import { listSome } from '../../../circuit/problem.js';
import { counted } from '../../../circuit/wording.js';
import { faultName, someFaults } from '../../../faults/stuck-at.js';
import { readStream } from '../../../hardware/decoder.js';
import type { Words } from '../../../hardware/hardware.js';
import { range } from '../../../math/bits.js';
import { loadOf } from '../../../sim/two-frames.js';
import type { Chip } from '../../../supply/chip.js';
import { isRisky, slackOf } from '../../../supply/chip.js';
import type { Call } from '../../declaration.js';
import type { TopoffMethod } from '../../method.js';
import type { Shape, TopoffSite } from '../../topoff/site.js';
import { chipFor, transitionLayoutFor } from '../needs.js';
import type { Gauge } from '../transition-tests.js';
import { CONFLICTS, gaugeOf, plainTests } from '../transition-tests.js';
import type { Fill } from './filler.js';
import { Filler } from './filler.js';

export const reshape: TopoffMethod = {
  name: 'reshape',
  slot: 'topoff',
  summary: 'A stored at-speed test, whose patterns that risk yield loss are replaced by quiet ones.',
  help:
    'Test generation makes a compact transition test for what the random patterns miss. Patterns that would miss the ' +
    "clock under its worst droop, or that pass the supply's limit, are taken out. The faults lost get new cubes, which " +
    'integer programming (HiGHS) fills for the least switching on the top tier. A large cube is improved by hill climbing ' +
    'and then solved in windows, and a spent node budget keeps the best fill found. The patterns stand in a ROM, ' +
    "uncompressed. It needs a supply and transition faults; with 'patterns 1' the whole test is stored.",
  citation:
    'S.-C. Hung, Y.-C. Lu, S. K. Lim, K. Chakrabarty, "Power Supply Noise-Aware Scan Test Pattern Reshaping for At-Speed ' +
    'Delay Fault Testing of Monolithic 3D ICs", Asian Test Symposium, 2020.',
  example: 'reshape(fill: ilp)',
  parameters: [
    {
      name: 'fill',
      fixed: true,
      type: 'choice',
      choices: ['ilp', 'preferred', 'none'],
      default: 'ilp',
      help: 'Preferred fill is the baseline. With none, the test is stored as it was generated.',
    },
    {
      name: 'risky',
      fixed: true,
      type: 'choice',
      choices: ['keep', 'drop'],
      default: 'keep',
      help: 'What becomes of the patterns that stay risky. Dropping them gives up their faults, as low-power ATPG does.',
    },
    { name: 'nodes', type: 'integer', min: 1, max: 1e9, default: 50, help: 'Branch-and-bound nodes for each program.' },
    {
      name: 'windows',
      type: 'integer',
      min: 1,
      max: 10_000,
      default: 1,
      help: 'Programs for a cube too large for one.',
    },
  ],
  modes: ['test-per-scan'],
  async encode(call, site) {
    const chip = chipFor(call, site);
    const layout = transitionLayoutFor(call, site);
    const { circuit, pace } = site;
    const faults = someFaults(site.faults, await site.missed());
    const { patterns: plain, classes } = await plainTests(circuit, faults, pace);
    const bench = new Workbench(circuit, faults, { conflicts: CONFLICTS, pace });
    const gauge = gaugeOf(circuit, chip, layout);
    const reshaping = new Reshaping(call, chip, bench, gauge, new Filler(circuit, layout, chip.placement.tier));
    const patterns = call.arguments.fill === 'none' ? plain : await reshaping.run(plain);
    const aborted = range(faults.count).filter((fault) => classes[fault] === FaultClass.Aborted);
    reshaping.report(site, bench.simulator.missedBy(patterns, aborted));
    const cubes = patterns.map((pattern) => loadOf(circuit, layout, pattern));
    return cubes.length === 0
      ? undefined
      : { cubes, build: (place) => ({ slice: readStream(place, 'rom', slicesOf(cubes, site.shape)) }) };
  },
};

/** The faults that are tried for a cube beside its first: many, and none if that pattern turns out risky. */
const COMPANY = [200, 0];
/** A cube takes no more faults once so much of it is set, so that the fill has something to choose. */
const MOST_CARE = 0.5;

class Reshaping {
  private readonly counts = { plain: 0, marked: 0, added: 0, optimal: 0 };
  private stillRisky: Cube[] = [];
  private givenUp: number[] = [];

  constructor(
    private readonly call: Call,
    private readonly chip: Chip,
    private readonly bench: Workbench,
    private readonly gauge: Gauge,
    private readonly filler: Filler,
  ) {}

  async run(plain: Cube[]): Promise<Cube[]> {
    const { bench, chip, counts } = this;
    const stresses = this.gauge(plain);
    const worst = stresses.reduce((most, { droop }) => Math.max(most, droop), 0);
    const marks = stresses.map(({ delay, droop }) => slackOf(chip, delay, worst) < 0 || isRisky(chip, delay, droop));
    const [kept, marked] = [false, true].map((mark) => plain.filter((_, index) => marks[index] === mark));
    const left = bench.simulator.missedBy(kept, range(bench.faults.count));
    const never = new Set(bench.simulator.missedBy(marked, left));
    const lost = left.filter((fault) => !never.has(fault));
    const added = await this.recover(lost, marked);
    Object.assign(counts, { plain: plain.length, marked: marked.length, added: added.length });
    return [...kept, ...added];
  }

  report({ circuit, problems }: TopoffSite, aborted: number[]): void {
    const { plain, marked, added, optimal } = this.counts;
    const { at } = this.call;
    const names = (list: number[]): string =>
      listSome(list.map((fault) => faultName(circuit, this.bench.faults, fault)));
    const proved = this.call.arguments.fill === 'ilp' && added > 0 ? ` The fill of ${optimal} is proved optimal.` : '';
    function tell(severity: Problem['severity'], message: string): void {
      problems.push({ severity, message, at });
    }
    if (plain > 0) {
      tell('info', `reshape took out ${marked} of ${counted(plain, 'pattern')} and added ${added}.${proved}`);
    }
    if (aborted.length > 0) {
      tell('info', `Test generation gave up on ${names(aborted)}.`);
    }
    if (this.stillRisky.length > 0) {
      const kept = counted(this.stillRisky.length, 'pattern');
      const cause = `reshape keeps ${kept} that the IR estimate still finds risky, for faults that no safe one detects.`;
      tell('warning', `${cause} ${this.remedy()}, or give up those faults with 'risky: drop'.`);
    }
    if (this.givenUp.length > 0) {
      const cause = `No safe pattern was found for ${counted(this.givenUp.length, 'fault')}: ${names(this.givenUp)}.`;
      tell('warning', `${cause} Test points may help.`);
    }
  }

  /** A slower clock does nothing for a pattern that passes the limit. */
  private remedy(): string {
    const { limit = Infinity } = this.chip;
    const passesLimit = this.gauge(this.stillRisky).some(({ droop }) => droop > limit);
    return passesLimit ? 'Add bumps or power vias' : 'Lower the frequency';
  }

  /** Safe patterns come first, since one may detect by chance what another fault's own cube cannot do safely. */
  private async recover(lost: number[], marked: Cube[]): Promise<Cube[]> {
    const { bench, counts } = this;
    const added: Cube[] = [];
    const unsafe = new Map<number, Fill>();
    const add = ({ pattern, isOptimal }: Fill): void => {
      added.push(pattern);
      counts.optimal += Number(isOptimal);
    };
    for (let pending = lost; pending.length > 0;) {
      bench.pace.report('Reshaping patterns', 1 - pending.length / lost.length);
      const fill = await this.patternFor(pending, marked);
      if (this.isSafe(fill.pattern)) {
        add(fill);
        pending = bench.simulator.missedBy([fill.pattern], pending.slice(1));
      } else {
        unsafe.set(pending[0], fill);
        pending = pending.slice(1);
      }
    }
    const left = bench.simulator.missedBy(added, [...unsafe.keys()]);
    if (this.call.arguments.risky === 'drop') {
      this.givenUp = left;
      return added;
    }
    // A cube for each of these faults may make more risky patterns than the ones that were taken out.
    const covers = [[...unsafe.values()], marked.map((pattern) => ({ pattern, isOptimal: false }))].map((fills) => {
      const cover = this.coverOf(left, fills);
      return { cover, risky: cover.map(({ pattern }) => pattern).filter((pattern) => !this.isSafe(pattern)) };
    });
    const [{ cover, risky }] = covers.sort((a, b) => a.risky.length - b.risky.length);
    cover.forEach(add);
    this.stillRisky = risky;
    return added;
  }

  /** Those of the fills that detect one of the faults that none before them does. */
  private coverOf(faults: number[], fills: Fill[]): Fill[] {
    let left = faults;
    return fills.filter(({ pattern }) => {
      const before = left.length;
      left = this.bench.simulator.missedBy([pattern], left);
      return left.length < before;
    });
  }

  /** A pattern that detects the first of the faults, and is safe if that can be had. */
  private async patternFor([fault, ...others]: number[], marked: Cube[]): Promise<Fill> {
    const { bench, filler } = this;
    const { fill: method, nodes, windows } = this.call.arguments;
    let fill: Fill | undefined;
    for (const company of COMPANY) {
      if ((await bench.search(bench.held, fault)) !== 'found') {
        break;
      }
      const cube = this.packed(others.slice(0, company));
      const preferred = { pattern: filler.preferred(cube), isOptimal: false };
      fill =
        method === 'ilp'
          ? await filler.least(cube, { nodes: nodes as number, windows: windows as number }, bench.pace)
          : preferred;
      // The program knows nothing of timing, so its fill may sensitise a path that the preferred one does not.
      const safe = [...new Set([fill, preferred])].find(({ pattern }) => this.isSafe(pattern));
      if (safe) {
        return safe;
      }
    }
    const detects = (pattern: Cube): boolean => bench.simulator.missedBy([pattern], [fault]).length === 0;
    return fill ?? { pattern: marked.find(detects) as Cube, isOptimal: false };
  }

  private packed(faults: number[]): Cube {
    const { bench } = this;
    let cube = bench.builder.cube();
    for (const fault of faults) {
      if (cube.filter((bit) => bit !== X).length >= MOST_CARE * cube.length) {
        break;
      }
      cube = bench.builder.extend(bench.targetOf(fault)) === 'found' ? bench.builder.cube() : cube;
    }
    return cube;
  }

  private isSafe(pattern: Cube): boolean {
    const [{ delay, droop }] = this.gauge([pattern]);
    return !isRisky(this.chip, delay, droop);
  }
}

function slicesOf(loads: Uint8Array[], { channels, clocks }: Shape): Words {
  const wordOf = (bits: Uint8Array): bigint => BigInt(`0b${bits.toReversed().join('')}`);
  const words = loads.flatMap((load) =>
    range(clocks).map((clock) => wordOf(load.subarray(clock * channels, (clock + 1) * channels))),
  );
  return { width: channels, words };
}
