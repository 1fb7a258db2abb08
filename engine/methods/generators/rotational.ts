import type { Expression, Signal } from '../../hardware/expression.js';
import { bit, concat, pick } from '../../hardware/expression.js';
import { cellsOf } from '../../hardware/registers.js';
import { range } from '../../math/bits.js';
import { widthOf } from '../../math/lfsr.js';
import { ABU_ISSA_THESIS } from '../citations.js';
import type { Call, RegisterPlan } from '../declaration.js';
import type { GeneratorSite } from '../generator-site.js';
import type { GeneratorMethod } from '../method.js';
import { buildLfsr, channelsAhead, choosePhaseShifter } from '../plain-lfsr.js';
import { adjacentRuns, lfsrOf, needCells, refuseInternalForm, SOURCE } from './source.js';

export const rotational: GeneratorMethod = {
  name: 'rotational',
  slot: 'generator',
  summary: 'Rotational smoother: 25% to 47% fewer transitions, rising with its degree.',
  help:
    'For degree k, a multiplexer picks one of 2^k neighbouring cells, steered by k others in such an order that half ' +
    'the time it follows one bit down the register and cannot toggle. It saves (2^k − 1) / 2^(k+1) of the transitions. ' +
    'Each group of 2^k cells serves 2^k chains or inputs. Chains that share a group are correlated; with ' +
    'phase_shifter each chain gets a group of its own from a phase shifter, at a cost in area.',
  citation: `${ABU_ISSA_THESIS}, chapter 5.`,
  example: 'rotational(prpg, degree: 3)',
  parameters: [
    SOURCE,
    { name: 'degree', type: 'integer', min: 1, max: 4, default: 2, help: 'The number of select cells.' },
    {
      name: 'phase_shifter',
      type: 'boolean',
      default: false,
      help: 'Feed each output from its own phase of the LFSR.',
    },
  ],
  modes: ['test-per-clock', 'test-per-scan', 'non-scan'],
  build,
};

/** For each degree, the select values in a cycle in which each follows from the last by one shift. */
export const SELECT_CYCLES: Record<number, number[]> = {
  1: [0, 1],
  2: [0, 2, 3, 1],
  3: [0, 4, 6, 7, 3, 5, 2, 1],
  4: [0, 8, 4, 2, 9, 12, 6, 11, 5, 10, 13, 14, 15, 7, 3, 1],
};

function build(call: Call, site: GeneratorSite, channels: number): Signal {
  const degree = Number(call.arguments.degree);
  if (call.arguments.phase_shifter) {
    return rotatePhases(lfsrOf(call), site, degree, channels);
  }
  return site.layout ? rotateForChains(call, site, degree, channels) : rotateInPlace(call, site, degree, channels);
}

/** The first cells select, and the groups follow. One more cell keeps the feedback from tying the two together. */
function rotateForChains(call: Call, site: GeneratorSite, degree: number, chains: number): Signal {
  const lfsr = lfsrOf(call);
  const size = 2 ** degree;
  const groups = Math.ceil(chains / size);
  needCells(call, degree + groups * size + 1, `for ${chains} chains without its phase_shifter`);
  const [selectAt, ...groupsAt] = adjacentRuns(lfsr, widthOf(lfsr), (run) => (run === 0 ? degree : size));
  if (groupsAt.length < groups) {
    refuseInternalForm(call, `needs runs of ${size} cells with no XOR between them`);
  }
  const cells = cellsOf(buildLfsr(lfsr, site).state);
  const select = selectWire(site, run(cells, selectAt, degree));
  const outputs = range(chains).map((chain) =>
    rotate(site, select, run(cells, groupsAt[chain >> degree], size), chain % size),
  );
  return site.block.wire('rotated', concat(outputs));
}

/** The last cells select. They, and the cells that fill no group, pass through, so every state still occurs. */
function rotateInPlace(call: Call, site: GeneratorSite, degree: number, inputs: number): Signal {
  const lfsr = lfsrOf(call);
  const size = 2 ** degree;
  needCells(call, Math.max(inputs, degree + size), `for ${inputs} inputs without its phase_shifter`);
  const last = widthOf(lfsr) - degree;
  const groupsAt = adjacentRuns(lfsr, last, () => size);
  if (lfsr.form === 'internal') {
    refuseInternalForm(call, 'needs every cell to feed the next with no XOR between');
  }
  const cells = cellsOf(buildLfsr(lfsr, site).state);
  const select = selectWire(site, cells.slice(last));
  const outputs = range(inputs).map((input) => {
    const first = groupsAt.at(input >> degree);
    return first === undefined ? cells[input] : rotate(site, select, run(cells, first, size), input % size);
  });
  return site.block.wire('rotated', concat(outputs));
}

/** A channel now, a clock ago, two clocks ago and so on behaves as a run of neighbouring cells does. */
function rotatePhases(lfsr: RegisterPlan, site: GeneratorSite, degree: number, channels: number): Signal {
  const { state } = buildLfsr(lfsr, site);
  const [selectTaps, ...taps] = choosePhaseShifter(lfsr, site, channels + 1).taps;
  // The cell that the first channel taps is the last, so its neighbours lie ahead in time.
  const select = selectWire(
    site,
    range(degree).map((age) => channelsAhead(lfsr, state, [selectTaps], degree - 1 - age)),
  );
  const ages = range(2 ** degree).map((age) => site.block.wire(`age${age}`, channelsAhead(lfsr, state, taps, -age)));
  const outputs = range(channels).map((channel) => {
    const group = ages.map((aged) => bit(aged, channel));
    return rotate(site, select, group, 0);
  });
  return site.block.wire('rotated', concat(outputs));
}

function run(cells: Expression[], first: number, size: number): Expression[] {
  return cells.slice(first - 1, first - 1 + size);
}

/** The upstream cell is the highest bit. */
function selectWire(site: GeneratorSite, cells: Expression[]): Signal {
  return site.block.wire('rotation', concat(cells.toReversed()));
}

function rotate(site: GeneratorSite, select: Signal, group: Expression[], offset: number): Expression {
  const cycle = SELECT_CYCLES[select.width];
  const options = range(group.length).map((value) => group[(cycle.indexOf(value) + offset) % group.length]);
  return pick(site.block.wire('choices', concat(options)), select);
}
