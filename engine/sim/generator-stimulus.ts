import type { Gate, Literal } from '../hardware/gates.js';
import { GateKind } from '../hardware/gates.js';
import type { RomRead } from '../hardware/lowering.js';
import { countDifferences } from './planes.js';
import type { RegisterStart, StartFiller } from './register-start.js';
import { startFiller } from './register-start.js';
import { RomPlanes } from './rom-planes.js';
import type { Planes, Stimulus } from './stimulus.js';
import { WORDS } from './stimulus.js';

/** A generator's own gates, cut out of the hardware for one pattern's worth of clocks. Plain data. */
export interface GeneratorProgram {
  gates: Gate[];
  reads: RomRead[];
  registers: ProgramRegister[];
  /** What fills the stimulus's rows on each clock. */
  outputs: Literal[];
  clocks: number;
}

export interface ProgramRegister {
  /** The leaf of its lowest bit. The other bits follow it. */
  leaf: Literal;
  next: Literal[];
  start: RegisterStart;
  /** It belongs to the controller, and the generator only reads it. */
  borrowed?: boolean;
}

/** Runs the gates of a generator on all lanes at once, each lane on a pattern of its own. */
export class GeneratorStimulus implements Stimulus {
  private readonly values: Planes;
  private readonly registers: { rows: Planes; nextRows: Planes; next: Literal[]; fillStart: StartFiller }[];
  /** What one clock must work out, in order: for the outputs and the registers, and for the registers alone. */
  private readonly steps: Step[];
  private readonly registerSteps: Step[];

  constructor(private readonly program: GeneratorProgram) {
    this.values = new Int32Array(program.gates.length * WORDS);
    this.registers = program.registers.map(({ leaf, next, start }) => ({
      rows: this.values.subarray(rowOf(leaf), rowOf(leaf) + next.length * WORDS),
      nextRows: new Int32Array(next.length * WORDS),
      next,
      fillStart: startFiller(start),
    }));
    const nextStates = program.registers.flatMap(({ next }) => next);
    this.steps = stepsFor(program, [...program.outputs, ...nextStates]);
    this.registerSteps = stepsFor(program, nextStates);
  }

  fill(first: number, planes: Planes): void {
    const { clocks, outputs } = this.program;
    this.registers.forEach(({ rows, fillStart }) => fillStart(first, rows));
    for (let clock = 0; clock < clocks; clock++) {
      if (clock > 0) {
        this.clockRegisters();
      }
      this.settle(this.steps);
      this.copyOut(outputs, planes, clock * outputs.length * WORDS);
    }
  }

  /**
   * Transitions on the generator's own flip-flops, between its states after successive advances: within the patterns
   * in the lanes `within`, and on to the next pattern in the lanes `onward`.
   */
  countToggles(first: number, within: Planes, onward: Planes): number {
    const own = this.registers.filter((_, index) => !this.program.registers[index].borrowed);
    let toggles = 0;
    let before: Planes[] = [];
    const advance = (lanes: Planes): void => {
      this.settle(this.registerSteps);
      this.clockRegisters();
      before.forEach((rows, index) => (toggles += countDifferences(rows, own[index].rows, lanes)));
      before = own.map(({ rows }) => rows.slice());
    };
    this.registers.forEach(({ rows, fillStart }) => fillStart(first, rows));
    for (let clock = 0; clock < this.program.clocks; clock++) {
      advance(within);
    }
    this.registers.forEach(({ rows, fillStart }) => fillStart(first + 1, rows));
    advance(onward);
    return toggles;
  }

  private settle(steps: Step[]): void {
    const { values } = this;
    for (const { row, gate, rom } of steps) {
      if (gate.kind === GateKind.Xor) {
        xorRows(values, row, gate);
      } else if (gate.kind === GateKind.And) {
        andRows(values, row, gate);
      } else if (gate.kind === GateKind.Mux) {
        muxRows(values, row, gate);
      } else {
        rom?.read(values);
      }
    }
  }

  private clockRegisters(): void {
    this.registers.forEach(({ next, nextRows }) => this.copyOut(next, nextRows, 0));
    this.registers.forEach(({ rows, nextRows }) => rows.set(nextRows));
  }

  private copyOut(literals: Literal[], target: Planes, start: number): void {
    const { values } = this;
    for (let index = 0; index < literals.length; index++) {
      const from = rowOf(literals[index]);
      const to = start + index * WORDS;
      const inversion = inversionOf(literals[index]);
      for (let word = 0; word < WORDS; word++) {
        target[to + word] = values[from + word] ^ inversion;
      }
    }
  }
}

interface Step {
  row: number;
  gate: Gate;
  /** At the first leaf of a ROM's data. */
  rom?: RomPlanes;
}

/** The gates and ROMs that the wanted literals depend on. */
function stepsFor({ gates, reads }: GeneratorProgram, wanted: Literal[]): Step[] {
  const needed = new Set(wanted.map((literal) => literal >> 1));
  const roms = new Map(reads.map((read) => [read.data[0] >> 1, read]));
  const steps: Step[] = [];
  for (let node = gates.length - 1; node > 0; node--) {
    const gate = gates[node];
    const read = roms.get(node);
    const isNeeded = read
      ? read.data.some((literal) => needed.has(literal >> 1))
      : needed.has(node) && gate.kind !== GateKind.Leaf;
    if (isNeeded) {
      steps.push({ row: node * WORDS, gate, rom: read && new RomPlanes(read) });
      (read?.address ?? [gate.a, gate.b, gate.c]).forEach((literal) => needed.add(literal >> 1));
    }
  }
  return steps.reverse();
}

function rowOf(literal: Literal): number {
  return (literal >> 1) * WORDS;
}

function inversionOf(literal: Literal): number {
  return -(literal & 1);
}

/** The inputs of an XOR gate are never inverted. */
function xorRows(values: Planes, to: number, { a, b }: Gate): void {
  const [rowA, rowB] = [rowOf(a), rowOf(b)];
  for (let word = 0; word < WORDS; word++) {
    values[to + word] = values[rowA + word] ^ values[rowB + word];
  }
}

function andRows(values: Planes, to: number, { a, b }: Gate): void {
  const [rowA, rowB] = [rowOf(a), rowOf(b)];
  for (let word = 0; word < WORDS; word++) {
    values[to + word] = (values[rowA + word] ^ inversionOf(a)) & (values[rowB + word] ^ inversionOf(b));
  }
}

function muxRows(values: Planes, to: number, { a, b, c }: Gate): void {
  for (let word = 0; word < WORDS; word++) {
    const select = values[rowOf(a) + word] ^ inversionOf(a);
    const ifOne = values[rowOf(b) + word] ^ inversionOf(b);
    const ifZero = values[rowOf(c) + word] ^ inversionOf(c);
    values[to + word] = (select & ifOne) | (~select & ifZero);
  }
}
