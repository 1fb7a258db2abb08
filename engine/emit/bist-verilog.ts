import { portBitName } from '../circuit/builder.js';
import type { Circuit, Port } from '../circuit/circuit.js';
import type { Design } from '../flow/design.js';
import type { Signal } from '../hardware/expression.js';
import type { Block } from '../hardware/hardware.js';
import { hasClockGate, inputsOf, signalsDefinedBy, testerDataOf } from '../hardware/hardware.js';
import { PACER } from '../hardware/pacer.js';
import { PINS } from '../hardware/pins.js';
import { segmentsOf } from '../hardware/wrapper.js';
import { widthOf } from '../math/lfsr.js';
import { blockVerilog, portsOf } from './block-verilog.js';
import { latchLines } from './cell-verilog.js';
import { hasTestPorts } from './cut-verilog.js';
import { declaredRange, hexVerilog, portRange } from './expression-verilog.js';
import { instanceVerilog, moduleVerilog, sections } from './verilog-layout.js';
import { freePrefix, identifier, userIdentifier } from './verilog-names.js';

/** The signals of the test hardware that are ports of the top module, where they start with `bist_`. */
const TOP_PORTS: string[] = [
  'clock',
  'reset_n',
  PINS.start,
  PINS.done,
  PINS.pass,
  PINS.signature,
  PINS.stream,
  PINS.streamTake,
];

/** The top module `SCHEME_bist`, and a module for each block of the test hardware. */
export function bistVerilog(scheme: string, design: Design, signature: bigint): string {
  const top = new TopModule(scheme, design);
  const blocks = design.hardware.blocks.map((block) =>
    blockVerilog(block, identifier(`${scheme}_${block.name}`), portsOf(block, top.shared)),
  );
  const waivers = (state: string): string[] =>
    ['SYMRSVDWORD', 'LITENDIAN'].map((rule) => `// verilator lint_${state} ${rule}`);
  return `${sections([...waivers('off'), ...top.verilog(signature), ...waivers('on')], ...blocks).join('\n')}\n`;
}

/** The name of the CUT's instance in the top module. */
export function cutInstanceName(circuit: Circuit): string {
  return `${prefixFor(circuit)}cut`;
}

function prefixFor(circuit: Circuit): string {
  return freePrefix(circuit.ports.map(({ name }) => name));
}

class TopModule {
  /** The names of the signals that leave their blocks. */
  readonly shared: Set<string>;
  private readonly circuit: Circuit;
  private readonly topPorts: string[];
  private readonly prefix: string;
  private readonly signals = new Map<string, Signal>();
  private readonly hasSegments: boolean;

  constructor(
    private readonly scheme: string,
    private readonly design: Design,
  ) {
    const { circuit, hardware, chains } = design;
    this.circuit = circuit;
    const accessPins = design.access ? [...design.access.inputs, ...design.access.outputs] : [];
    this.topPorts = [...TOP_PORTS, ...accessPins.map(({ name }) => name)];
    this.prefix = prefixFor(circuit);
    this.hasSegments = segmentsOf(chains).length > 0;
    const read = hardware.blocks.flatMap(inputsOf);
    const toCut = [PINS.cutInputs, PINS.segmentIn, PINS.testing, PINS.scanEnable, PINS.clear, PINS.hold];
    this.shared = new Set([
      ...this.topPorts,
      PINS.withhold,
      ...toCut,
      PINS.stall,
      PINS.idle,
      ...read.map(({ name }) => name),
    ]);
    for (const signal of [...hardware.blocks.flatMap(signalsDefinedBy), ...read]) {
      this.signals.set(signal.name, signal);
    }
  }

  verilog(signature: bigint): string[] {
    const width = widthOf(this.design.compactor.misr);
    const golden = `localparam ${declaredRange(width)}${this.wire(PINS.golden)} = ${hexVerilog(width, signature)};`;
    const body = sections(
      [golden],
      this.wires(),
      this.pacerGate(),
      this.stallGate(),
      this.guardGate(),
      this.portWiring(),
      ...this.blockInstances(),
      this.cutInstance(),
    );
    return moduleVerilog(identifier(`${this.scheme}_bist`), this.ports(width), body);
  }

  private ports(signatureWidth: number): string[] {
    return [
      ...this.circuit.ports.map((port) => `${port.direction} wire ${portRange(port)}${userIdentifier(port.name)}`),
      ...['clock', 'reset_n', PINS.start].map((name) => `input wire ${this.wire(name)}`),
      ...[PINS.done, PINS.pass].map((name) => `output wire ${this.wire(name)}`),
      `output wire ${declaredRange(signatureWidth)}${this.wire(PINS.signature)}`,
      ...this.testerPorts(),
      ...this.accessPorts(),
    ];
  }

  private testerPorts(): string[] {
    const width = testerDataOf(this.design.hardware)?.width;
    return width
      ? [`input wire ${declaredRange(width)}${this.wire(PINS.stream)}`, `output wire ${this.wire(PINS.streamTake)}`]
      : [];
  }

  private accessPorts(): string[] {
    const { inputs = [], outputs = [] } = this.design.access ?? {};
    const declare = ({ name, width }: Signal): string => `wire ${declaredRange(width)}${this.wire(name)}`;
    return [...inputs.map((pin) => `input ${declare(pin)}`), ...outputs.map((pin) => `output ${declare(pin)}`)];
  }

  private guardGate(): string[] {
    const comment = 'A clock gate that keeps the withheld captures from the CUT.';
    const from = this.clock(hasClockGate(this.design.hardware));
    return this.gate(comment, { from, to: this.wire('cut_clock'), stop: PINS.withhold, latch: 'cut_runs' });
  }

  private stallGate(): string[] {
    const comment = 'A clock gate. All but the decoder wait behind it until a slice is complete.';
    return this.gate(comment, { from: this.clock(), to: this.clock(true), stop: PINS.stall, latch: 'clock_runs' });
  }

  private pacerGate(): string[] {
    const comment = 'A clock gate. Of the rated clock it passes the edges that shift, launch and capture.';
    return this.gate(comment, { from: this.wire('clock'), to: this.clock(), stop: PINS.idle, latch: 'clock_passes' });
  }

  /** Keeps an edge of one clock from another while the signal `stop` is high. Nothing, if there is no such signal. */
  private gate(comment: string, { from, to, stop, latch }: Record<'from' | 'to' | 'stop' | 'latch', string>): string[] {
    if (!this.signals.has(stop)) {
      return [];
    }
    const passes = this.wire(latch);
    return [
      `// ${comment}`,
      `reg ${passes};`,
      ...latchLines(`if (!${from}) ${passes} = !${this.wire(stop)};`),
      `wire ${to} = ${from} & ${passes};`,
    ];
  }

  private clock(gated = false): string {
    const ungated = this.signals.has(PINS.idle) ? 'paced_clock' : 'clock';
    return this.wire(gated ? 'gated_clock' : ungated);
  }

  private wires(): string[] {
    return [...this.signals.values()]
      .filter(({ name }) => this.shared.has(name) && !this.topPorts.includes(name) && name !== PINS.golden)
      .map(({ name, width }) => `wire ${declaredRange(width)}${this.wire(name)};`);
  }

  /** Gathers the ports into the buses that the test hardware works on. */
  private portWiring(): string[] {
    const { circuit } = this;
    const inputBits = new Map(portBits(circuit, 'input').map(({ net, text }) => [net, text]));
    const buses = new Map<string, (string | undefined)[]>([
      [PINS.missionInputs, circuit.inputs.map((net) => inputBits.get(net))],
      [PINS.cutOutputs, portBits(circuit, 'output').map(({ text }) => text)],
    ]);
    return [...buses]
      .filter(([, bits]) => bits.length > 0)
      .map(([name, bits]) => `assign ${this.wire(name)} = {${bits.reverse().join(', ')}};`);
  }

  private blockInstances(): string[][] {
    return this.design.hardware.blocks.map((block) => {
      const { timing, inputs, outputs } = portsOf(block, this.shared);
      const names = [...timing, ...[...inputs, ...outputs].map(({ name }) => name)];
      const module = identifier(`${this.scheme}_${block.name}`);
      return instanceVerilog(
        module,
        this.prefix + block.name,
        names.map((name) => [name, name === 'clock' ? this.clockOf(block) : this.wire(name)]),
      );
    });
  }

  /** The pacer and an access port run at all times. */
  private clockOf({ name, clock, gated }: Block): string {
    return name === PACER || clock ? this.wire(clock?.pin ?? 'clock') : this.clock(gated);
  }

  private cutInstance(): string[] {
    const { circuit } = this;
    const indexes = new Map(circuit.inputs.map((net, index) => [net, index]));
    const connections = circuit.ports.map((port): [string, string] => {
      const name = userIdentifier(port.name);
      const bits = bitsOfPort(port).map(({ net, text }) => this.inputBit(indexes.get(net)) ?? text);
      const joined = bits.length === 1 ? bits[0] : `{${bits.join(', ')}}`;
      return [name, port.direction === 'input' ? joined : name];
    });
    connections.push(...this.testConnections());
    return instanceVerilog(identifier(`${this.scheme}_cut`), cutInstanceName(circuit), connections);
  }

  /** Undefined for a clock, which goes to the CUT as it is. */
  private inputBit(index: number | undefined): string | undefined {
    if (index === undefined) {
      return undefined;
    }
    return this.wire(PINS.cutInputs) + (this.circuit.inputs.length > 1 ? `[${index}]` : '');
  }

  private testConnections(): [string, string][] {
    const unguarded = this.clock(hasClockGate(this.design.hardware));
    const controls: [string, string][] = [
      ['bist_clock', this.signals.has(PINS.withhold) ? this.wire('cut_clock') : unguarded],
      ['bist_test', this.wire(PINS.testing)],
      ['bist_scan_enable', this.signals.has(PINS.scanEnable) ? this.wire(PINS.scanEnable) : "1'b0"],
    ];
    const segments: [string, string][] = [
      ['bist_scan_in', this.wire(PINS.segmentIn)],
      ['bist_scan_out', this.wire(PINS.segmentOut)],
    ];
    const options = [PINS.clear, PINS.hold]
      .filter((name) => this.signals.has(name) && this.circuit.flipFlops.length > 0)
      .map((name): [string, string] => [`bist_${name}`, this.wire(name)]);
    return [...(hasTestPorts(this.circuit) ? controls : []), ...(this.hasSegments ? segments : []), ...options];
  }

  private wire(name: string): string {
    return this.topPorts.includes(name) ? `bist_${name}` : this.prefix + name;
  }
}

interface PortBit {
  net: number;
  text: string;
}

function portBits(circuit: Circuit, direction: Port['direction']): PortBit[] {
  return circuit.ports.filter((port) => port.direction === direction).flatMap(bitsOfPort);
}

/** Leftmost first. */
function bitsOfPort({ name, range, nets }: Port): PortBit[] {
  return nets.map((net, bit) => ({ net, text: portBitName({ name: userIdentifier(name), range }, bit) }));
}
