import type { Fix } from '../circuit/problem.js';
import { formatCount } from '../circuit/wording.js';
import type { Expression, Signal } from '../hardware/expression.js';
import { and, concat, constant } from '../hardware/expression.js';
import { cellsOf, describeLfsr, lfsrStep, xorNetwork } from '../hardware/registers.js';
import { allOnes, onesOf, vectorOf } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { DEFAULT_WIDTH, defaultSeed, lookAhead, periodOf, widthOf } from '../math/lfsr.js';
import { choosePolynomial, MAX_WIDTH } from '../math/primitive.js';
import type { Channels } from '../math/separation.js';
import { separateChannels } from '../math/separation.js';
import { greatestCommonDivisor } from '../math/integers.js';
import type { RegisterPlan } from './declaration.js';
import type { GeneratorSite } from './generator-site.js';

/** Channels stand at least this many clocks apart, and two loads, where the LFSR's period has room. */
const SEPARATION = 4096;

/** An LFSR that steps once in `per` advances of the generator, on the clocks where `when` is high. */
export interface Slowdown {
  per: number;
  when: Expression;
}

/** An LFSR on its own, behind a phase shifter where its outputs outnumber its cells or feed a sequential circuit. */
export function buildPlainLfsr(
  plan: RegisterPlan | undefined,
  site: GeneratorSite,
  channels: number,
  slowdown?: Slowdown,
): Signal {
  const lfsr = plan ?? defaultLfsr(site);
  const { state } = buildLfsr(lfsr, site, slowdown);
  if (!site.layout && !site.nonScan && channels <= state.width) {
    return site.block.wire('pattern', concat(cellsOf(state).slice(0, channels)));
  }
  const { taps, separation } = choosePhaseShifter(lfsr, site, channels);
  const comment = channels > 1 ? `Phase shifter: its channels are at least ${separation} clocks apart.` : undefined;
  return site.block.wire('channels', xorNetwork(state, taps), comment);
}

/** The register of an LFSR, and the state that it takes on its next step. */
export function buildLfsr(
  lfsr: RegisterPlan,
  site: GeneratorSite,
  slowdown?: Slowdown,
): { state: Signal; next: Signal } {
  const { block, control, clocks } = site;
  const per = slowdown?.per ?? 1;
  const state = site.register('lfsr', widthOf(lfsr), { lfsr, clocks, per }, `${describeLfsr(lfsr)}.`);
  const next = block.wire('lfsr_next', lfsrStep(lfsr, state));
  block.update(
    state,
    { when: control.restart, value: constant(state.width, lfsr.seed) },
    { when: slowdown ? and(control.advance, slowdown.when) : control.advance, value: next },
  );
  warnOfRepeats(lfsr, site, per);
  return { state, next };
}

/** What the phase shifter's channels will show `clocks` steps from now, or showed before, from the present state. */
export function channelsAhead(lfsr: Lfsr, state: Signal, taps: number[][], clocks: number): Expression {
  const shifted = taps.map((bits) => onesOf(lookAhead(lfsr, vectorOf(bits), BigInt(clocks))));
  return xorNetwork(state, shifted);
}

/** The narrowest LFSR of the default width or more whose patterns do not repeat. */
function defaultLfsr(site: GeneratorSite): RegisterPlan {
  const width = widthForPatterns(site, 1, DEFAULT_WIDTH);
  return {
    name: 'the default',
    at: site.at,
    polynomial: choosePolynomial(width),
    form: 'external',
    seed: defaultSeed(width),
  };
}

export function choosePhaseShifter(lfsr: RegisterPlan, site: GeneratorSite, count: number): Channels {
  const { clocks } = site;
  const channels = separateChannels(lfsr, { direction: 'out', count, separation: Math.max(SEPARATION, 2 * clocks) });
  if (count > 1 && channels.separation < clocks) {
    const message =
      `An LFSR of ${widthOf(lfsr)} cells cannot keep ${count} channels a whole pattern apart, so some cells of a ` +
      'pattern always hold the same bit, which can cost coverage. Use a wider LFSR with a primitive polynomial.';
    site.problems.push({ severity: 'warning', message, at: lfsr.at, fix: widen(lfsr, DEFAULT_WIDTH) });
  }
  return channels;
}

/** The fix that gives a register a primitive polynomial of at least `cells` cells. A seed that fitted still fits. */
export function widen(register: RegisterPlan, cells: number): Fix | undefined {
  const width = Math.max(cells, widthOf(register));
  if (width > MAX_WIDTH) {
    return undefined;
  }
  const title = `Use a primitive polynomial of ${width} cells`;
  return { kind: 'items', title, block: register.at, remove: ['polynomial', 'width'], items: [`width ${width}`] };
}

/** For an LFSR that steps once in `per` advances of the generator. */
export function warnOfRepeats(lfsr: RegisterPlan, site: GeneratorSite, per: number): void {
  const period = periodOf(lfsr);
  const distinct = period && patternsInPeriod(period, site, per);
  if (!period || !distinct || distinct >= site.patterns) {
    return;
  }
  const stride = site.clocks > 1 ? `, and a pattern takes ${formatCount(site.clocks)} shifts` : '';
  const message =
    `The patterns repeat after ${formatCount(distinct)} of the ${formatCount(site.patterns)} asked for: ` +
    `the period of '${lfsr.name}' is ${formatCount(period)}${stride}. Use a wider LFSR, or fewer patterns.`;
  const fix = widen(lfsr, widthForPatterns(site, per, widthOf(lfsr)));
  site.problems.push({ severity: 'warning', message, at: lfsr.at, fix });
}

function patternsInPeriod(period: bigint, { clocks }: GeneratorSite, per: number): number {
  const advances = period * BigInt(per);
  return Number(advances / greatestCommonDivisor(advances, BigInt(clocks)));
}

function widthForPatterns(site: GeneratorSite, per: number, atLeast: number): number {
  let width = atLeast;
  while (patternsInPeriod(allOnes(width), site, per) < site.patterns) {
    width++;
  }
  return width;
}
