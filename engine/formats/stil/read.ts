import { portBitName } from '../../circuit/builder.js';
import type { Circuit } from '../../circuit/circuit.js';
import { listSome, refuse, type Place, type Problem } from '../../circuit/problem.js';
import type { PatternSet } from '../patterns.js';
import { quote } from '../text.js';
import { readChains, stilName, type StilChain } from './chains.js';
import { Signals, type Meaning } from './signals.js';
import { each, parseStatements, type Statement } from './statements.js';
import { Tester, type Step } from './tester.js';

/**
 * Reads STIL (IEEE 1450) as full-scan patterns: a load, cycles that measure the outputs, at most one capture clock, and
 * an unload. Without chains each measuring cycle is a pattern. Warnings are added to `problems`.
 */
export function readStil(text: string, file: string, circuit: Circuit, problems: Problem[] = []): PatternSet {
  const statements = parseStatements(text, file);
  const start = { file, line: 1, column: 1 };
  if (statements[0]?.words[0] !== 'STIL') {
    refuse(start, 'A STIL file starts with "STIL 1.0;". Is this one?');
  }
  checkBlocks(statements);
  const signals = new Signals(statements);
  const collector = new Collector(circuit, signals, readChains(statements, circuit), problems);
  new Tester(statements, signals, text.length, (step) => collector.add(step)).run();
  const patterns = collector.finish();
  if (patterns.inputs.length === 0) {
    refuse(start, 'The file holds no cycle that measures an output or captures. Is it only a protocol file?');
  }
  return patterns;
}

/** Those that carry patterns, and those that say nothing about their logic. */
const BLOCKS = `STIL Header Signals SignalGroups ScanStructures Timing Spec Selector PatternBurst PatternExec Procedures
  MacroDefs Pattern Include UserKeywords UserFunctions Environment Variables Pragma DCLevels DCSets DCSequence`.split(
  /\s+/,
);

function checkBlocks(statements: Statement[]): void {
  const known = new Set([...BLOCKS, ...each(statements, 'UserKeywords').flatMap(({ words }) => words)]);
  const unknown = statements.find(({ words }) => !known.has(words[0]));
  if (unknown) {
    refuse(
      unknown.at,
      `${quote(unknown.words.join(' '))} starts no block of STIL. Correct it, or list it under UserKeywords.`,
    );
  }
}

/** One state of the inputs and flip-flops, and what is observed in it. */
interface Frame {
  inputs: string;
  outputs: string[];
  /** The clocks that pulse at its end. */
  pulses: string[];
  at: Place;
}

const BITS: Record<Meaning, string> = { 0: '0', 1: '1', L: 'X', H: 'X', P: 'X', X: 'X' };
const EXPECTED: Record<Meaning, string> = { 0: 'X', 1: 'X', L: '0', H: '1', P: 'X', X: 'X' };
const FLIPPED: Record<string, string> = { 0: '1', 1: '0', X: 'X' };

/** The ports that Bistro adds to a CUT. Its own STIL drives them, and replays on the netlist that lacks them. */
const TEST_CLOCK = 'bist_clock';
const TEST_PORT = /^bist_(clock|test|hold|scan_enable|scan_(in|out)\[\d+\])$/;

class Collector {
  private readonly patterns: PatternSet = { inputs: [], expected: [], lines: [] };
  private readonly signalOf = new Map<number, string>();
  private readonly outputs: string[];
  private readonly scanSignals: Set<string>;
  private frames: Frame[] = [];
  private state: string[];
  private isLoaded = false;
  private readonly unchecked: Place[] = [];

  constructor(
    private readonly circuit: Circuit,
    private readonly signals: Signals,
    private readonly chains: StilChain[],
    private readonly problems: Problem[],
  ) {
    const spelled = (name: string): string =>
      signals.places.has(`user_${name}`) && /^(user_)*bist_/.test(name) ? `user_${name}` : stilName(name);
    for (const port of circuit.ports.filter(({ direction }) => direction === 'input')) {
      port.nets.forEach((net, bit) => this.signalOf.set(net, spelled(portBitName(port, bit))));
    }
    this.outputs = circuit.outputs.map(({ name }) => spelled(name));
    this.state = circuit.flipFlops.map(() => 'X');
    this.scanSignals = new Set(chains.flatMap(({ scanIn, scanOut }) => [scanIn, scanOut]));
    const known = new Set([...this.signalOf.values(), ...this.outputs, ...this.scanSignals]);
    const strangers = [...signals.places].filter(([name]) => !known.has(name) && !TEST_PORT.test(name));
    if (strangers.length > 0) {
      const names = listSome(strangers.map(([name]) => name));
      refuse(strangers[0][1], `${circuit.name} has no port ${names}. Are the patterns for this netlist?`);
    }
  }

  add(step: Step): void {
    if (step.kind === 'cycle') {
      this.addCycle(step.values, step.at);
      return;
    }
    const stray = [...step.data].find(([signal, bits]) => bits.length > 1 && !this.scanSignals.has(signal));
    if (stray) {
      refuse(
        step.at,
        `${stray[0]} is given scan data, but is in no ScanChain. Describe its chain under ScanStructures.`,
      );
    }
    this.endPattern(this.unloaded(step.data), step.at);
    this.state = this.loaded(step.data, step.at);
    this.isLoaded = true;
  }

  finish(): PatternSet {
    this.endPattern();
    this.chains.forEach((chain) => this.maskPlaceholder(chain));
    if (this.unchecked.length > 0) {
      const message = `${this.unchecked.length} unloads expect a change that no capture clock makes, as after a reset pulse. Those bits are neither compared nor graded.`;
      this.problems.push({ severity: 'warning', message, at: this.unchecked[0] });
    }
    return this.patterns;
  }

  /** FAN_ATPG writes L for a scan output in every capture cycle, even when the cell that it shows holds a 1. */
  private maskPlaceholder({ scanOut, cells }: StilChain): void {
    const { inputs, expected } = this.patterns;
    const output = this.outputs.indexOf(scanOut);
    const last = this.circuit.inputs.length + (cells.at(-1)?.flipFlop ?? 0);
    const at = this.signals.places.get(scanOut);
    if (at && expected.every((bits) => bits?.[output] === '0') && inputs.some((bits) => bits[last] === '1')) {
      this.patterns.expected = expected.map((bits) => bits && `${bits.slice(0, output)}X${bits.slice(output + 1)}`);
      const message = `Every capture cycle expects L on scan output ${scanOut}, whatever is loaded. That is taken as a placeholder, and only its unloads are compared.`;
      this.problems.push({ severity: 'info', message, at });
    }
  }

  private addCycle(values: ReadonlyMap<string, Meaning>, at: Place): void {
    const { circuit, frames } = this;
    const outputs = this.outputs.map((signal) => EXPECTED[values.get(signal) ?? 'X']);
    const pulses = [...values].filter(([, meaning]) => meaning === 'P').map(([signal]) => signal);
    const measures = outputs.some((bit) => bit !== 'X');
    // Cycles before the first load only set the tester up.
    if ((!measures && pulses.length === 0) || (this.chains.length > 0 && !this.isLoaded && !measures)) {
      return;
    }
    const last = frames.at(-1);
    if (last && last.pulses.length > 0) {
      refuse(
        at,
        'This cycle follows a capture clock with no load between. Only single-capture, full-scan patterns can be graded.',
      );
    }
    const inputs = circuit.inputs.map((net) => this.levelOf(net, values)).join('');
    if (
      last?.inputs === inputs &&
      this.isLoaded &&
      last.outputs.every((bit, index) => bit === 'X' || outputs[index] === 'X' || bit === outputs[index])
    ) {
      last.outputs = last.outputs.map((bit, index) => (bit === 'X' ? outputs[index] : bit));
      last.pulses = pulses;
    } else {
      frames.push({ inputs, outputs, pulses: circuit.flipFlops.length > 0 ? pulses : [], at });
    }
  }

  /** A reset that pulses is still at rest when the outputs are measured. */
  private levelOf(net: number, values: ReadonlyMap<string, Meaning>): string {
    const meaning = values.get(this.signalOf.get(net) ?? '') ?? 'X';
    return meaning === 'P' ? `${this.circuit.held.get(net) ?? 'X'}` : BITS[meaning];
  }

  private endPattern(unloaded: string[] = this.state.map(() => 'X'), at?: Place): void {
    const captured = this.capturedBy(this.frames.at(-1)?.pulses ?? []);
    if (at && unloaded.some((bit, index) => bit !== 'X' && !captured[index] && bit !== this.state[index])) {
      this.unchecked.push(at);
    }
    for (const frame of this.frames) {
      const next = unloaded.map((bit, index) => (frame.pulses.length > 0 && captured[index] ? bit : 'X'));
      this.patterns.inputs.push(frame.inputs + this.state.join(''));
      this.patterns.expected.push(frame.outputs.join('') + next.join(''));
      this.patterns.lines.push(frame.at.line);
    }
    this.frames = [];
  }

  /** For each flip-flop, whether the pulses clock it and do nothing else. */
  private capturedBy(pulses: string[]): boolean[] {
    const { inputs, flipFlops } = this.circuit;
    const disturbs = inputs.some((net) => pulses.includes(this.signalOf.get(net) ?? ''));
    return flipFlops.map(({ pins }) => {
      const clock = pins?.port === undefined ? undefined : this.signalOf.get(pins.port);
      return !disturbs && pulses.some((pulse) => pulse === TEST_CLOCK || pulse === clock);
    });
  }

  /** The first bit in travels furthest. Where a shorter chain is padded, the padding goes in first. */
  private loaded(data: ReadonlyMap<string, Meaning[]>, at: Place): string[] {
    const state = this.state.map(() => 'X');
    for (const { scanIn, cells } of this.chains) {
      const bits = data.get(scanIn);
      if (bits && bits.length < cells.length) {
        refuse(
          at,
          `${scanIn} gets ${bits.length} bits, but its chain has ${cells.length} cells. Load the whole chain.`,
        );
      }
      cells.forEach(({ flipFlop, inverted }, position) => {
        const bit = BITS[bits?.[bits.length - 1 - position] ?? 'X'];
        state[flipFlop] = inverted ? FLIPPED[bit] : bit;
      });
    }
    return state;
  }

  private unloaded(data: ReadonlyMap<string, Meaning[]>): string[] {
    const state = this.state.map(() => 'X');
    for (const chain of this.chains) {
      chain.cells.forEach(({ flipFlop, inverted }, position) => {
        const bit = EXPECTED[data.get(chain.scanOut)?.[chain.cells.length - 1 - position] ?? 'X'];
        state[flipFlop] = inverted === chain.inverted ? bit : FLIPPED[bit];
      });
    }
    return state;
  }
}
