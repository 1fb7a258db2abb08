import type { Gate, Literal } from '../hardware/gates.js';
import { FALSE, GateKind } from '../hardware/gates.js';
import type { RomRead } from '../hardware/lowering.js';
import type { KernelCode } from './kernel.js';
import { instantiateKernel } from './kernel-instance.js';
import { RomPlanes } from './rom-planes.js';
import type { Planes } from './stimulus.js';
import { WORDS } from './stimulus.js';

export interface Logic {
  gates: Gate[];
  reads: RomRead[];
}

/** Gates that the kernel works out in one go, and the ROM that is read after them. */
interface Stage {
  nodes: number[];
  rom?: RomPlanes;
}

/** The size of `Choice` in assembly/generator.ts. */
const CHOICE_WORDS = 4;

/** The gates and ROMs of test hardware, evaluated in all lanes at once. Each `Group` is literals wanted together. */
export class GatePlanes<Group extends string> {
  private readonly code: KernelCode;
  private readonly regions: Record<'values' | `${Group} ${'choices' | 'literals' | 'results'}`, Int32Array>;
  private readonly stages = {} as Record<Group, Stage[]>;

  constructor(logic: Logic, groups: Record<Group, Literal[]>) {
    const sizes: Record<string, number> = { values: logic.gates.length * WORDS };
    for (const group in groups) {
      this.stages[group] = stagesFor(logic, groups[group]);
      sizes[`${group} choices`] = CHOICE_WORDS * nodesOf(this.stages[group]).length;
      sizes[`${group} literals`] = groups[group].length;
      sizes[`${group} results`] = groups[group].length * WORDS;
    }
    const { code, regions } = instantiateKernel<KernelCode, string>(sizes);
    this.code = code;
    this.regions = regions;
    for (const group in groups) {
      regions[`${group} choices`].set(nodesOf(this.stages[group]).flatMap((node) => choiceOf(node, logic.gates[node])));
      regions[`${group} literals`].set(groups[group]);
    }
  }

  /** The rows of `count` leaves from `first` on, for the caller to set. */
  leaves(first: Literal, count: number): Planes {
    const start = (first >> 1) * WORDS;
    return this.regions.values.subarray(start, start + count * WORDS);
  }

  /** A row for each literal of the group. They last until it is evaluated again. */
  evaluate(group: Group): Planes {
    const { code, regions } = this;
    const { values } = regions;
    let choices = regions[`${group} choices`].byteOffset;
    for (const { nodes, rom } of this.stages[group]) {
      code.choose(values.byteOffset, choices, nodes.length);
      choices += Int32Array.BYTES_PER_ELEMENT * CHOICE_WORDS * nodes.length;
      rom?.read(values);
    }
    const literals = regions[`${group} literals`];
    const results = regions[`${group} results`];
    code.gather(values.byteOffset, literals.byteOffset, literals.length, results.byteOffset);
    return results;
  }
}

/** The gates and ROMs that the wanted literals depend on, in order. A ROM stands at the first leaf of its data. */
function stagesFor({ gates, reads }: Logic, wanted: Literal[]): Stage[] {
  const needed = new Set(wanted.map((literal) => literal >> 1));
  const need = (literal: Literal): unknown => needed.add(literal >> 1);
  const roms = new Map(reads.map((read) => [read.data[0] >> 1, read]));
  const stages: Stage[] = [{ nodes: [] }];
  for (let node = gates.length - 1; node > 0; node--) {
    const { kind, a, b, c } = gates[node];
    const read = roms.get(node);
    if (read?.data.some((literal) => needed.has(literal >> 1))) {
      stages.unshift({ nodes: [], rom: new RomPlanes(read) });
      read.address.forEach(need);
    } else if (kind !== GateKind.Leaf && needed.has(node)) {
      stages[0].nodes.push(node);
      [a, b, c].forEach(need);
    }
  }
  stages.forEach(({ nodes }) => nodes.reverse());
  return stages;
}

function nodesOf(stages: Stage[]): number[] {
  return stages.flatMap(({ nodes }) => nodes);
}

function choiceOf(node: number, { kind, a, b, c }: Gate): number[] {
  if (kind === GateKind.Mux) {
    return [node, a, b, c];
  }
  return kind === GateKind.And ? [node, a, b, FALSE] : [node, a, b ^ 1, b];
}
