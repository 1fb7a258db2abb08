import { portBitName } from '../../circuit/builder.js';
import type { Circuit } from '../../circuit/circuit.js';
import { refuse, startOfFile, type Place, type Problem } from '../../circuit/problem.js';
import type { PatternSet } from '../patterns.js';
import { readChains, type StilChain } from './chains.js';
import { BITS, checkPorts, EXPECTED, openStil, signalNamed } from './ports.js';
import type { Meaning, Signals } from './signals.js';
import { Tester, type Step } from './tester.js';

/**
 * Reads STIL (IEEE 1450) as full-scan patterns: a load, cycles that measure the outputs, at most one capture clock, and
 * an unload. Without chains each measuring cycle is a pattern. Warnings are added to `problems`.
 */
export function readStil(text: string, file: string, circuit: Circuit, problems: Problem[] = []): PatternSet {
  const { statements, signals } = openStil(text, file);
  const collector = new Collector(circuit, signals, readChains(statements, circuit), problems);
  new Tester(statements, signals, text.length, (step) => collector.add(step)).run();
  const patterns = collector.finish();
  if (patterns.inputs.length === 0) {
    refuse(
      startOfFile(file),
      'The file holds no cycle that measures an output or captures. Is it only a protocol file?',
    );
  }
  return patterns;
}

/** One state of the inputs and flip-flops, and what is observed in it. */
interface Frame {
  inputs: string;
  outputs: string[];
  /** The clocks that pulse at its end. */
  pulses: string[];
  at: Place;
}

const FLIPPED: Record<string, string> = { 0: '1', 1: '0', X: 'X' };

const TEST_CLOCK = 'bist_clock';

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
    for (const port of circuit.ports.filter(({ direction }) => direction === 'input')) {
      port.nets.forEach((net, bit) => this.signalOf.set(net, signalNamed(portBitName(port, bit), signals)));
    }
    this.outputs = circuit.outputs.map(({ name }) => signalNamed(name, signals));
    this.state = circuit.flipFlops.map(() => 'X');
    this.scanSignals = new Set(chains.flatMap(({ scanIn, scanOut }) => [scanIn, scanOut]));
    checkPorts(circuit, signals, this.scanSignals);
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
        'This cycle follows a capture clock with no load between. Only single-capture, full-scan patterns can be graded, or with --sequential a test without scan.',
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
