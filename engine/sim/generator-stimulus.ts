import type { Gate, Literal } from '../hardware/gates.js';
import type { RomRead } from '../hardware/lowering.js';
import { GatePlanes } from './gate-planes.js';
import { countDifferences } from './planes.js';
import type { RegisterStart, StartFiller } from './register-start.js';
import { startFiller } from './register-start.js';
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
  private readonly gates: GatePlanes<'outputs' | 'nextStates'>;
  private readonly registers: { rows: Planes; fillStart: StartFiller }[];

  constructor(private readonly program: GeneratorProgram) {
    const { outputs } = program;
    const nextStates = program.registers.flatMap(({ next }) => next);
    this.gates = new GatePlanes(program, { outputs, nextStates });
    this.registers = program.registers.map(({ leaf, next, start }) => ({
      rows: this.gates.leaves(leaf, next.length),
      fillStart: startFiller(start),
    }));
  }

  fill(first: number, planes: Planes): void {
    const { clocks, outputs } = this.program;
    this.registers.forEach(({ rows, fillStart }) => fillStart(first, rows));
    for (let clock = 0; clock < clocks; clock++) {
      if (clock > 0) {
        this.clockRegisters();
      }
      planes.set(this.gates.evaluate('outputs'), clock * outputs.length * WORDS);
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

  private clockRegisters(): void {
    const nextStates = this.gates.evaluate('nextStates');
    let start = 0;
    for (const { rows } of this.registers) {
      rows.set(nextStates.subarray(start, start + rows.length));
      start += rows.length;
    }
  }
}
