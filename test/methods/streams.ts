import { openSite } from '../../engine/flow/generator.js';
import { appliedTestOf } from '../../engine/flow/simulate.js';
import { stimulusOf } from '../../engine/flow/work.js';
import { buildScanController } from '../../engine/hardware/controller.js';
import { HardwareBuilder } from '../../engine/hardware/hardware.js';
import { range } from '../../engine/math/bits.js';
import { formatPolynomial, polynomialOf } from '../../engine/math/polynomial.js';
import { primitivity } from '../../engine/math/primitive.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import { unpackPatterns } from '../../engine/sim/planes.js';
import { newRunner } from '../support/runner.js';
import { planWith } from '../support/schemes.js';

/** An `lfsr g` block. The seed is written C1 first. */
export function lfsr(taps: number[], seed = '1'.repeat(taps[0]), form = 'external') {
  return `lfsr g { polynomial ${formatPolynomial(polynomialOf(taps))} seed ${BigInt(`0b${seed}`)} form ${form} }`;
}

export function registerOf(taps: number[], seed: string, form = 'external') {
  const at = { file: 'main.bist', line: 1, column: 1 };
  return { name: 'g', at, polynomial: polynomialOf(taps), seed: BigInt(`0b${seed}`), form };
}

export function primitivePolynomials(degree: number) {
  const all = range(2 ** (degree - 1)).map((middle) => BigInt(2 ** degree + 2 * middle + 1));
  return all.filter((polynomial) => primitivity(polynomial) === 'primitive');
}

export function parityTree(inputs: number) {
  const names = range(inputs).map((index) => `i${index}`);
  return `${names.map((name) => `INPUT(${name})\n`).join('')}OUTPUT(y)\ny = XOR(${names.join(', ')})\n`;
}

async function applied(spec: string, netlist: string, rows: number) {
  const [scheme] = (await planWith(`cut c from "c.bench"\n${spec}`, { 'c.bench': netlist })).schemes;
  const design = await newRunner().design(scheme);
  return unpackPatterns(stimulusOf(appliedTestOf(design)), rows, design.patterns).map((bits) => bits.join(''));
}

/** The first patterns of a test-per-clock generator, the first input leftmost. */
export function patternsOf(register: string, call: string, inputs: number, count: number) {
  return applied(`${register} bist b { cut c generator ${call} patterns ${count} }`, parityTree(inputs), inputs);
}

/** The bits that enter each chain over `count` loads, earliest first. */
export async function streamsOf(register: string, call: string, { chains = 1, shifts = 16 }, count: number) {
  const spec = `${register} scan s for c { count ${chains} } bist b { cut c scan s generator ${call} patterns ${count} }`;
  return columnsOf((await applied(spec, parityTree(chains * shifts - 1), chains * shifts)).join(''), chains);
}

/** Builds part of a generator by hand, and gives for each pattern the load of each chain, earliest bit first. */
export function loadsOf(build: (site) => unknown, { chains, shifts }, count: number) {
  const hardware = new HardwareBuilder();
  const layout = { shifts, chains: range(chains).map(() => []) };
  const test = { layout, patterns: count, problems: [], pace: UNHURRIED };
  const site = openSite(test, hardware.block('generator', ''), buildScanController(hardware, count, layout));
  const loads = unpackPatterns(site.stimulusOf(build(site)), chains * shifts, count);
  return loads.map((bits) => columnsOf(bits.join(''), chains));
}

export function columnsOf(bits: string, width: number) {
  return range(width).map((column) => [...bits].filter((_, index) => index % width === column).join(''));
}

export function togglesOf(bits: string) {
  return distance(bits.slice(1), bits.slice(0, -1));
}

export function distance(a: string, b: string) {
  return [...a].filter((bit, index) => bit !== b[index]).length;
}

export function stepDistances(patterns: string[]) {
  return patterns.slice(1).map((pattern, index) => distance(pattern, patterns[index]));
}

/** The toggles of each output over successive patterns. */
export function outputToggles(patterns: string[]) {
  return columnsOf(patterns.join(''), patterns[0].length).map(togglesOf);
}
