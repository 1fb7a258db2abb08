import { listSome, refuse } from '../../circuit/problem.js';
import { GATE_EQUIVALENTS, roundArea } from '../../hardware/area.js';
import { range } from '../../math/bits.js';
import { sumOf } from '../../math/lists.js';
import type { Placement } from '../../supply/placement.js';
import { squaredDistance, viaNets } from '../../supply/placement.js';
import { M3D_OVERVIEW } from '../citations.js';
import type { ExtraMethod } from '../method.js';
import type { ViaCheckers, ViaGroup } from './extras.js';
import { chipFor } from './needs.js';

export const viaBist: ExtraMethod = {
  name: 'via_bist',
  slot: 'extra',
  summary: 'A two-clock self-test of the signal vias between two tiers.',
  help:
    'The driving tier puts 0101… and then 1010… on a row of vias, and the receiving tier checks that neighbours ' +
    'differ. The dual checker repeats this with XNOR and OR gates, so that no single fault in a checker hides a via ' +
    'fault. The test is written as a module of its own, SCHEME_vias.v, to be wired in where the netlist is split into ' +
    'tiers, and is graded on stuck-at faults, shorts and opens. It needs a supply with two tiers.',
  citation: M3D_OVERVIEW,
  example: 'via_bist(checker: dual)',
  parameters: [
    { name: 'checker', type: 'choice', choices: ['xor', 'dual'], default: 'dual', help: 'One checker, or two.' },
    { name: 'group', type: 'integer', min: 3, max: 1024, default: 16, help: 'The most vias on one inverter chain.' },
    {
      name: 'anchor',
      type: 'boolean',
      default: false,
      help: 'Also check the value of the first via in each group, which exposes vias stuck at alternating values.',
    },
  ],
  modes: ['test-per-clock', 'test-per-scan', 'non-scan'],
  run(call, site) {
    const { placement } = chipFor(call, site, 2);
    const nets = viaNets(site.circuit, placement);
    if (nets.length === 0) {
      refuse(call.at, 'No data net crosses between the tiers, so there is no via to test. Remove via_bist.');
    }
    const checkers = { dual: call.arguments.checker === 'dual', anchor: call.arguments.anchor === true };
    const groups = [0, 1].flatMap((tier) => groupsOn(tier, nets, placement, call.arguments.group as number));
    const { coverage, missedShorts } = grade(groups, checkers, placement);
    if (missedShorts.length > 0) {
      const pairs = listSome(missedShorts.map((pair) => pair.map((net) => site.circuit.names[net]).join(' with ')));
      const message = `These neighbouring vias carry equal values, so a short between them is missed: ${pairs}.`;
      site.problems.push({ severity: 'info', message, at: call.at });
    }
    const area = areaOf(groups, checkers);
    return Promise.resolve({ vias: { ...checkers, groups, count: nets.length, coverage, area } });
  },
};

/** Whether a group passes. `received` gives what a via delivers on the clock when `first` is put on via 0. */
export function passes(width: number, anchor: boolean, received: (via: number, first: number) => number): boolean {
  return [0, 1].every((first) => {
    const alternates = range(width - 1).every((via) => received(via, first) !== received(via + 1, first));
    return alternates && (!anchor || received(0, first) === first);
  });
}

/** A lone via has no neighbour to differ from, so its value is checked. */
export function isAnchored({ nets }: ViaGroup, { anchor }: ViaCheckers): boolean {
  return anchor || nets.length === 1;
}

/** Winds through the die in bands, and cuts that row into groups of nearly equal size. */
function groupsOn(tier: number, nets: number[], { x, y, tier: tierOf }: Placement, most: number): ViaGroup[] {
  const own = nets.filter((net) => tierOf[net] === tier);
  const bands = Math.ceil(Math.sqrt(own.length / 2));
  const band = (net: number): number => Math.min(bands - 1, Math.floor(y[net] * bands));
  own.sort((a, b) => band(a) - band(b) || (band(a) % 2 ? x[b] - x[a] : x[a] - x[b]) || a - b);
  const count = Math.ceil(own.length / most);
  const start = (group: number): number => Math.floor((group * own.length) / count);
  return range(count).map((group) => ({ tier, nets: own.slice(start(group), start(group + 1)) }));
}

function grade(
  groups: ViaGroup[],
  checkers: ViaCheckers,
  placement: Placement,
): { coverage: { stuckAt: number; shorts: number; opens: number }; missedShorts: number[][] } {
  const vias = groups.flatMap((group) => group.nets.map((net, position) => ({ net, group, position })));
  function detects({ group, position }: (typeof vias)[number], faulty: (first: number) => number): boolean {
    const received = (via: number, first: number): number => (via === position ? faulty(first) : first ^ (via & 1));
    return !passes(group.nets.length, isAnchored(group, checkers), received);
  }
  const stuck = vias.map((via) => [0, 1].map((value) => detects(via, () => value)));
  const shorts = neighbours(groups, placement).map((pair) => pair.map((index) => vias[index]));
  // Of two shorted vias, the one nearer the start of its chain drives both.
  const missed = shorts.filter(([winner, loser]) => !detects(loser, (first) => first ^ (winner.position & 1)));
  const share = (hits: boolean[]): number => (100 * hits.filter(Boolean).length) / hits.length;
  return {
    coverage: {
      stuckAt: share(stuck.flat()),
      shorts: 100 - (100 * missed.length) / Math.max(1, shorts.length),
      opens: share(stuck.map((both) => both.every(Boolean))),
    },
    missedShorts: missed.map((pair) => pair.map(({ net }) => net)),
  };
}

/** Pairs that may short, by their places in the whole list: those in a row, and each via with the nearest on the die. */
function neighbours(groups: ViaGroup[], placement: Placement): number[][] {
  const nets = groups.flatMap((group) => group.nets);
  const firsts = new Set(groups.map((group) => group.nets[0]));
  const pairs = new Map<string, number[]>();
  function add(a: number, b: number): void {
    pairs.set(`${a} ${b}`, [a, b]);
  }
  nets.forEach((net, index) => {
    let [nearest, least] = [-1, Infinity];
    nets.forEach((other, place) => {
      const distance = squaredDistance(placement, net, other);
      if (place !== index && distance < least) {
        [nearest, least] = [place, distance];
      }
    });
    if (nearest >= 0) {
      add(Math.min(index, nearest), Math.max(index, nearest));
    }
    if (!firsts.has(net)) {
      add(index - 1, index);
    }
  });
  return [...pairs.values()];
}

/** The controller has three flip-flops and some gates, and each group a flag. */
function areaOf(groups: ViaGroup[], checkers: ViaCheckers): number {
  const { and, xor, multiplexer, flipFlopWithReset } = GATE_EQUIVALENTS;
  const ofGroups = groups.map((group) => {
    const width = group.nets.length;
    const checker = (width - 1) * xor + Math.max(0, width - 2) * and;
    const anchor = isAnchored(group, checkers) ? xor + and : 0;
    return width * multiplexer + (checkers.dual ? 2 * checker + and : checker) + anchor + flipFlopWithReset + 4 * and;
  });
  return roundArea(sumOf(ofGroups) + 3 * flipFlopWithReset + 4 * and);
}
