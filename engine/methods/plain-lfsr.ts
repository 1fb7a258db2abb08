import type { Fix } from '../circuit/problem.js';
import type { Signal } from '../hardware/expression.js';
import { concat, constant } from '../hardware/expression.js';
import { cellsOf, describeLfsr, lfsrStep, xorNetwork } from '../hardware/registers.js';
import { DEFAULT_WIDTH, defaultSeed, periodOf, widthOf } from '../math/lfsr.js';
import { choosePolynomial, MAX_WIDTH } from '../math/primitive.js';
import type { Channels } from '../math/separation.js';
import { separateChannels } from '../math/separation.js';
import { greatestCommonDivisor } from '../math/integers.js';
import type { RegisterPlan } from './declaration.js';
import type { GeneratorSite } from './generator-site.js';

/** Channels stand at least this many clocks apart, and two loads, where the LFSR's period has room. */
const SEPARATION = 4096;

/** An LFSR on its own, behind a phase shifter where its outputs outnumber its cells or feed chains. */
export function buildPlainLfsr(plan: RegisterPlan | undefined, site: GeneratorSite, channels: number): Signal {
  const lfsr = plan ?? defaultLfsr(site);
  const state = buildLfsr(lfsr, site);
  if (!site.layout && channels <= state.width) {
    return site.block.wire('pattern', concat(cellsOf(state).slice(0, channels)));
  }
  const { taps, separation } = choosePhaseShifter(lfsr, site, channels);
  const comment = channels > 1 ? `Phase shifter: its channels are at least ${separation} clocks apart.` : undefined;
  return site.block.wire('channels', xorNetwork(state, taps), comment);
}

/** The register of an LFSR that steps whenever the generator advances. */
export function buildLfsr(lfsr: RegisterPlan, site: GeneratorSite): Signal {
  const { block, control, clocks } = site;
  const state = site.register('lfsr', widthOf(lfsr), { lfsr, clocks }, `${describeLfsr(lfsr)}.`);
  block.update(
    state,
    { when: control.restart, value: constant(state.width, lfsr.seed) },
    { when: control.advance, value: block.wire('lfsr_next', lfsrStep(lfsr, state)) },
  );
  warnOfRepeats(lfsr, site, clocks);
  return state;
}

/** The narrowest LFSR of at least `cells` cells whose patterns do not repeat. */
export function defaultLfsr(site: GeneratorSite, cells = DEFAULT_WIDTH): RegisterPlan {
  const width = widthForPatterns(site, site.clocks, Math.max(cells, DEFAULT_WIDTH));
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

/** `steps` is how often the LFSR steps in one pattern, or 1 / k where it steps once in k patterns. */
export function warnOfRepeats(lfsr: RegisterPlan, site: GeneratorSite, steps: number): void {
  const period = periodOf(lfsr);
  if (period === undefined || patternsInPeriod(period, steps) >= site.patterns) {
    return;
  }
  const count = (value: number | bigint): string => value.toLocaleString('en-US');
  const stride = steps > 1 ? `, and it steps ${count(steps)} times for each` : '';
  const message =
    `The patterns repeat after ${count(patternsInPeriod(period, steps))} of the ${count(site.patterns)} asked for: ` +
    `the period of '${lfsr.name}' is ${count(period)}${stride}. Use a wider LFSR, or fewer patterns.`;
  const fix = widen(lfsr, widthForPatterns(site, steps, widthOf(lfsr)));
  site.problems.push({ severity: 'warning', message, at: lfsr.at, fix });
}

function patternsInPeriod(period: bigint, steps: number): number {
  if (steps < 1) {
    return Number(period) * Math.round(1 / steps);
  }
  return Number(period / greatestCommonDivisor(period, BigInt(steps)));
}

function widthForPatterns(site: GeneratorSite, steps: number, atLeast: number): number {
  let width = atLeast;
  while (patternsInPeriod(2n ** BigInt(width) - 1n, steps) < site.patterns) {
    width++;
  }
  return width;
}
