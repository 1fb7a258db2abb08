import { X } from '../atpg/cube.js';
import { compactDynamically } from '../atpg/dynamic-compaction.js';
import { Workbench } from '../atpg/workbench.js';
import { patternInputs } from '../circuit/circuit.js';
import type { FileReference } from '../circuit/cut-plan.js';
import { listSome, refuse } from '../circuit/problem.js';
import { faultName } from '../faults/stuck-at.js';
import { readPatterns } from '../formats/patterns.js';
import type { TestSite } from '../methods/generator-site.js';
import { careBitsOf, cubeOf, matches } from '../methods/topoff/cubes.js';
import type { Demand, Need } from '../methods/topoff/site.js';
import { cheapestNeeds } from './cheapest-needs.js';
import type { SliceOrder } from './slice-order.js';

/** Reads a file that a method's call names. */
export type ReadFile = (file: FileReference) => string;

export interface Request {
  site: TestSite;
  order: SliceOrder;
  /** The faults that the random patterns miss. */
  missed: number[];
  /** How many of them must be detected, where the call sets a coverage. */
  enough?: number;
}

export interface AccountedDemand extends Demand {
  /** Says what these patterns leave undone, if anything. `method` has made them. */
  shortfall(patterns: Uint8Array[], method: string): string[];
  /** Those of the missed faults that the patterns miss too. */
  undetected(patterns: Uint8Array[]): number[];
}

/** A cube for each fault that the random patterns miss and that has a test. */
export async function faultDemand({ site, order, missed, enough }: Request): Promise<AccountedDemand> {
  const { circuit, faults, pace } = site;
  const bench = new Workbench(circuit, faults, { pace });
  const needOf = (id: number): Need => ({ id, care: careBitsOf(order.toSlices(bench.builder.cube())) });
  const all: Need[] = [];
  const aborted: number[] = [];
  for (const [index, fault] of missed.entries()) {
    pace.report('Generating cubes', index / missed.length);
    const outcome = await bench.search(bench.held, fault);
    if (outcome === 'found') {
      all.push(needOf(fault));
    } else if (outcome === 'aborted') {
      aborted.push(fault);
    }
  }
  const chosen = enough === undefined ? undefined : await cheapestNeeds(all, idsOf(all), enough, { bench, order });
  const wanted = new Set(chosen?.faults ?? idsOf(all));
  const needs = largestFirst(all.filter(({ id }) => wanted.has(id)));
  const names = (list: number[]): string => listSome(list.map((fault) => faultName(circuit, faults, fault)));

  return {
    needs,
    undetected: (patterns) => undetected(bench, order, missed, patterns),
    unmet(pending, patterns) {
      const left = new Set(undetected(bench, order, idsOf(pending), patterns));
      return pending.filter(({ id }) => left.has(id));
    },
    async compacted() {
      const priority = new Float64Array(faults.count);
      needs.forEach(({ id, care }) => (priority[id] = care.length));
      const tests = await compactDynamically(bench, idsOf(needs), priority, 'none');
      return tests.map(({ cube }) => order.toSlices(cube));
    },
    async regenerate({ id }, fixed) {
      return (await bench.search(order.toInputs(fixed), id)) === 'found' ? needOf(id) : undefined;
    },
    shortfall(patterns, method) {
      const lost = undetected(bench, order, idsOf(needs), patterns);
      const undecided = enough === undefined ? undetected(bench, order, aborted, patterns) : [];
      const cause = `${method} found no way to apply a test for ${lost.length} of the ${needs.length} faults left`;
      return [
        ...(lost.length > 0 ? [`${cause}: ${names(lost)}. Choose reseeding(), or loosen this method's limits.`] : []),
        ...(undecided.length > 0 ? [`Test generation gave up on ${names(undecided)}. Test points may help.`] : []),
      ];
    },
  };
}

/** The user's own cubes. */
export async function fileDemand(request: Request, file: FileReference, cubes: Need[]): Promise<AccountedDemand> {
  const { site, order, missed, enough } = request;
  const bench = new Workbench(site.circuit, site.faults, { pace: site.pace });
  const chosen = enough === undefined ? undefined : await cheapestNeeds(cubes, missed, enough, { bench, order });
  const kept = chosen?.needs.sort((a, b) => a.id - b.id) ?? cubes;
  const unmet = (pending: Need[], patterns: Uint8Array[]): Need[] =>
    pending.filter(({ care }) => !patterns.some((pattern) => matches(pattern, care)));
  function faultsLost(lost: Need[], patterns: Uint8Array[]): string {
    const left = undetected(bench, order, missed, patterns);
    const filled = lost.map((need) => cubeOf(need.care, order.shape).map((bit) => (bit === X ? 0 : bit)));
    const anyway = new Set(undetected(bench, order, left, filled));
    const names = left
      .filter((fault) => !anyway.has(fault))
      .map((fault) => faultName(site.circuit, site.faults, fault));
    return names.length > 0 ? `That loses ${listSome(names)}.` : 'No fault is lost by that.';
  }

  return {
    needs: largestFirst(kept),
    undetected: (patterns) => undetected(bench, order, missed, patterns),
    unmet,
    compacted: () => Promise.resolve(kept.map(({ care }) => cubeOf(care, order.shape))),
    regenerate: () => Promise.resolve(undefined),
    shortfall(patterns, method) {
      const lost = unmet(kept, patterns);
      const lines = `line${lost.length > 1 ? 's' : ''} ${listSome(lost.map(({ id }) => `${id}`))} of ${file.path}`;
      const advice = 'Give cubes with fewer care bits, or choose block_code(), which takes any.';
      return lost.length > 0 ? [`${method} cannot encode ${lines}. ${faultsLost(lost, patterns)} ${advice}`] : [];
    },
  };
}

/** The cubes of a file, in its order. */
export function readCubes(text: string, file: FileReference, { circuit }: TestSite, order: SliceOrder): Need[] {
  const { inputs, lines } = readPatterns(text, file.path, circuit);
  return inputs.map((row, index) => {
    const cube = Uint8Array.from(row, (character) => (character === 'X' ? X : Number(character)));
    const clash = order.held.findIndex((held, input) => held !== X && cube[input] === (held ^ 1));
    if (clash >= 0) {
      const [name, held] = [circuit.names[patternInputs(circuit)[clash]], order.held[clash]];
      const cause = `Bit ${clash + 1} sets '${name}' to ${held ^ 1}, but the test holds it at ${held}.`;
      refuse({ file: file.path, line: lines[index], column: 1 }, `${cause} Write ${held} or X there.`);
    }
    return { id: lines[index], care: careBitsOf(order.toSlices(cube)) };
  });
}

function undetected(bench: Workbench, order: SliceOrder, faults: number[], patterns: Uint8Array[]): number[] {
  const inputs = patterns.map((pattern) => order.toInputs(pattern));
  return bench.simulator.missedBy(inputs, faults);
}

function idsOf(needs: Need[]): number[] {
  return needs.map(({ id }) => id);
}

function largestFirst(needs: Need[]): Need[] {
  return needs.toSorted((a, b) => b.care.length - a.care.length);
}
