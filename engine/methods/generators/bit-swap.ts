import { refuse } from '../../circuit/problem.js';
import type { Expression, Signal } from '../../hardware/expression.js';
import { bit, concat, mux, xor } from '../../hardware/expression.js';
import { cellsOf, xorNetwork } from '../../hardware/registers.js';
import { range } from '../../math/bits.js';
import { widthOf } from '../../math/lfsr.js';
import { formatPolynomial, reciprocal, tapsOf } from '../../math/polynomial.js';
import { choosePolynomial } from '../../math/primitive.js';
import { ABU_ISSA_THESIS } from '../citations.js';
import type { Call, RegisterPlan } from '../declaration.js';
import { isCall } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildLfsr, channelsAhead, choosePhaseShifter } from '../plain-lfsr.js';
import { adjacentRuns, lfsrOf, needCells, refuseInnerCall, SOURCE, sourceOf } from './source.js';

export const bitSwap: GeneratorMethod = {
  name: 'bit_swap',
  slot: 'generator',
  summary: 'Bit-swapping LFSR: a quarter fewer input transitions per clock, half as many into a chain.',
  help:
    'A multiplexer swaps two neighbouring cells, steered by a third. Per clock every pair is swapped, which applies the ' +
    'same patterns in a calmer order, and each input needs a cell. For one chain, the wiring that fits the polynomial ' +
    'halves the transitions at scan-in. Several chains each get that stage behind the phase shifter. The stream never ' +
    'holds 01001, 01101, 10010 or 10110, which can cap coverage.',
  citation: `${ABU_ISSA_THESIS}, chapters 3 and 4.`,
  example: 'bit_swap(prpg)',
  parameters: [{ ...SOURCE, type: 'generator', help: 'The LFSR that it works on, or a call of dual_speed.' }],
  modes: ['test-per-clock', 'test-per-scan', 'non-scan'],
  build,
  holes: () => ({ words: ['01001', '01101', '10010', '10110'], description: '01001, 01101, 10010 or 10110' }),
};

function build(call: Call, site: GeneratorSite, channels: number): Signal | Promise<Signal> {
  const source = sourceOf(call);
  if (isCall(source)) {
    return site.source(swappedInside(call, source), channels);
  }
  if (!site.layout) {
    needCells(call, Math.max(channels, 3), 'to swap a cell for each input');
    return swapPairs(source, buildLfsr(source, site).state, site, channels);
  }
  needCells(call, 3, 'to swap two by a third');
  return channels === 1 ? swapForOneChain(call, site) : swapForChains(source, site, channels);
}

/** Swapping the outputs of a dual-speed LFSR is swapping those of each half. */
function swappedInside(call: Call, inner: Call): Call {
  if (inner.method !== 'dual_speed' || isCall(sourceOf(inner))) {
    refuseInnerCall(inner, 'bit_swap works on the cells of an LFSR. Give it one, or dual_speed of one.');
  }
  return { ...inner, arguments: { ...inner.arguments, source: { ...call, arguments: { source: sourceOf(inner) } } } };
}

/** Neighbouring cells change places while Cn is 0. A pair with an XOR between would save nothing, and is left out. */
export function swapPairs(lfsr: RegisterPlan, state: Signal, site: GeneratorSite, channels: number): Signal {
  const cells = cellsOf(state);
  const keeps = cells[cells.length - 1];
  const outputs = [...cells];
  for (const first of adjacentRuns(lfsr, cells.length - 1, () => 2)) {
    outputs[first - 1] = mux(keeps, cells[first - 1], cells[first]);
    outputs[first] = mux(keeps, cells[first], cells[first - 1]);
  }
  return site.block.wire('swapped', concat(outputs.slice(0, channels)));
}

/** Scan-in is cell `ifOne` while the XOR of the `select` cells is 1, and otherwise cell `ifZero`. */
export interface SwapWiring {
  lemma: string;
  select: number[];
  ifOne: number;
  ifZero: number;
}

/** The wirings of the thesis that fit an LFSR, the cheapest first. */
export function wiringsFor(lfsr: RegisterPlan): SwapWiring[] {
  const n = widthOf(lfsr);
  const taps = tapsOf(lfsr.polynomial);
  const has = (tap: number): boolean => taps.includes(tap);
  const only = (tap: number): boolean => taps.length === 2 && has(tap);
  const allBut = (tap: number): number[] => taps.filter((each) => each !== tap);
  const external: [boolean, SwapWiring][] = [
    [only(1), { lemma: '4.3A', select: [n], ifOne: 2, ifZero: 1 }],
    [only(n - 1), { lemma: '4.4A', select: [1], ifOne: n - 1, ifZero: n }],
    [only(2), { lemma: '4.5', select: [n], ifOne: 1, ifZero: 2 }],
    [has(1), { lemma: '4.7', select: allBut(1), ifOne: 2, ifZero: 1 }],
    [has(2) && !has(1), { lemma: '4.8', select: allBut(2), ifOne: 1, ifZero: 2 }],
  ];
  const internal: [boolean, SwapWiring][] = [
    [only(1), { lemma: '4.3B', select: [2], ifOne: n, ifZero: 1 }],
    [only(n - 1), { lemma: '4.4B', select: [n - 1], ifOne: 1, ifZero: n }],
    [only(n - 2), { lemma: '4.6', select: [n - 2], ifOne: n - 1, ifZero: n }],
    [has(n - 1), { lemma: '4.9', select: [n - 1], ifOne: 1, ifZero: n }],
    [has(n - 2) && !has(n - 1), { lemma: '4.10', select: [n - 2], ifOne: n - 1, ifZero: n }],
  ];
  return (lfsr.form === 'external' ? external : internal).filter(([fits]) => fits).map(([, wiring]) => wiring);
}

function swapForOneChain(call: Call, site: GeneratorSite): Signal {
  const lfsr = lfsrOf(call);
  const { lemma, select, ifOne, ifZero } = wiringsFor(lfsr).at(0) ?? refusePolynomial(call, lfsr);
  const cells = cellsOf(buildLfsr(lfsr, site).state);
  const cell = (number: number): Expression => cells[number - 1];
  return site.block.wire(
    'swapped',
    mux(xor(...select.map(cell)), cell(ifOne), cell(ifZero)),
    `The wiring of lemma ${lemma}.`,
  );
}

function refusePolynomial(call: Call, lfsr: RegisterPlan): never {
  const n = widthOf(lfsr);
  const external = lfsr.form === 'external';
  const fitting = formatPolynomial(external ? choosePolynomial(n) : reciprocal(choosePolynomial(n)));
  const terms = external ? 'x or x^2' : `x^${n - 1} or x^${n - 2}`;
  refuse(
    call.at,
    `For one chain, bit_swap needs the term ${terms} in the polynomial of '${lfsr.name}', as in ${fitting}.`,
    {
      kind: 'items',
      title: `Use ${fitting}`,
      block: lfsr.at,
      remove: ['polynomial', 'width'],
      items: [`polynomial ${fitting}`],
    },
  );
}

/** Every wiring passes a bit if the next equals it, and else repeats the one before. That works on any channel. */
function swapForChains(lfsr: RegisterPlan, site: GeneratorSite, chains: number): Signal {
  const { block } = site;
  const { state } = buildLfsr(lfsr, site);
  const { taps } = choosePhaseShifter(lfsr, site, chains);
  const earlier = block.wire('earlier', channelsAhead(lfsr, state, taps, -1), 'The channels, one clock ago.');
  const present = block.wire('channels', xorNetwork(state, taps), 'Phase shifter.');
  const later = block.wire('later', channelsAhead(lfsr, state, taps, 1), 'The channels, one clock ahead.');
  const changes = block.wire('changes', xor(present, later));
  const swapped = range(chains).map((chain) => mux(bit(changes, chain), bit(earlier, chain), bit(present, chain)));
  return block.wire('swapped', concat(swapped));
}
