import type { Circuit } from '../circuit/circuit.js';
import type { Control, ScanControl } from './controller.js';
import type { Expression, Signal } from './expression.js';
import { and, bit, concat, constant, mux, repeat, signal } from './expression.js';
import type { BlockBuilder, HardwareBuilder } from './hardware.js';
import { holdOutputs } from './hold-cells.js';
import { PINS } from './pins.js';

/** A cell of a scan chain, by its index among the circuit's inputs, flip-flops or outputs. */
export interface ChainCell {
  kind: 'input' | 'flip-flop' | 'output';
  index: number;
}

export interface Chain {
  name: string;
  /** From scan-in to scan-out. */
  cells: ChainCell[];
}

/** The inputs that a test drives: all but those it holds constant. As indexes into `circuit.inputs`. */
export function drivenInputs(circuit: Circuit): number[] {
  return circuit.inputs.flatMap((net, index) => (circuit.held.has(net) ? [] : [index]));
}

/** A value for every input: the level at which the test holds it, or else the next of `driven`. */
export function withHeldInputs({ inputs, held }: Circuit, driven: ArrayLike<number>): number[] {
  let next = 0;
  return inputs.map((net) => held.get(net) ?? driven[next++]);
}

/** The runs of flip-flops that stand next to each other in a chain. These are stitched inside the CUT. */
export function segmentsOf(chains: Chain[]): number[][] {
  const segments: number[][] = [];
  for (const { cells } of chains) {
    cells.forEach(({ kind, index }, position) => {
      if (kind === 'flip-flop' && cells[position - 1]?.kind === 'flip-flop') {
        segments[segments.length - 1].push(index);
      } else if (kind === 'flip-flop') {
        segments.push([index]);
      }
    });
  }
  return segments;
}

/** Puts the pattern on the CUT's inputs during a test, and returns the response. */
export function buildPerClockWrapper(
  hardware: HardwareBuilder,
  circuit: Circuit,
  control: Control,
  pattern: Signal,
): Signal {
  driveInputs(hardware.block('wrapper', 'input multiplexers'), circuit, control, pattern);
  return signal(PINS.cutOutputs, circuit.outputs.length);
}

/** Gives each port a scan cell, joins cells and segments into chains, and returns the chains' scan outputs. */
export function buildScanWrapper(
  hardware: HardwareBuilder,
  { circuit, chains }: { circuit: Circuit; chains: Chain[] },
  control: ScanControl,
  load: Signal,
): Signal {
  const driven = drivenInputs(circuit);
  const block = hardware.block('wrapper', `${driven.length + circuit.outputs.length} wrapper cells`);
  const scanIn = block.wire('scan_in', and(load, repeat(control.advance, load.width)), 'Zeros, except during a load.');
  const inputCells = cellRegister(block, 'input_cells', driven.length, 'They keep their value on a capture clock.');
  const outputCells = cellRegister(block, 'output_cells', circuit.outputs.length);
  const links = stitch(chains, scanIn, { inputCells, outputCells, driven });

  if (driven.length > 0) {
    block.update(inputCells, { when: control.scanEnable, value: concat(links.inputCells) });
  }
  if (outputCells.width > 0) {
    const responses = signal(PINS.cutOutputs, outputCells.width);
    block.update(
      outputCells,
      { when: control.scanEnable, value: concat(links.outputCells) },
      { when: control.nextPattern, value: responses },
    );
  }
  if (links.segments.length > 0) {
    block.wire(PINS.segmentIn, concat(links.segments));
  }
  const shown = control.hold && driven.length > 0 ? holdOutputs(block, inputCells, control.hold) : inputCells;
  driveInputs(block, circuit, control, shown);
  return block.wire('scan_out', concat(links.scanOut));
}

/** Verilog has no vector of no bits, so such a register is left out. */
function cellRegister(block: BlockBuilder, name: string, width: number, comment?: string): Signal {
  return width > 0 ? block.register(name, width, { comment }) : signal(name, 0);
}

/** What each cell and segment takes on a shift, and what leaves each chain. */
type Links = Record<'inputCells' | 'outputCells' | 'segments' | 'scanOut', Expression[]>;

function stitch(
  chains: Chain[],
  scanIn: Signal,
  wrapper: { inputCells: Signal; outputCells: Signal; driven: number[] },
): Links {
  const links: Links = { inputCells: [], outputCells: [], segments: [], scanOut: [] };
  const segmentOut = signal(PINS.segmentOut, segmentsOf(chains).length);
  const cellOfInput = new Map(wrapper.driven.map((input, cell) => [input, cell]));
  chains.forEach(({ cells }, chain) => {
    let upstream = bit(scanIn, chain);
    cells.forEach(({ kind, index }, position) => {
      if (kind === 'input') {
        const cell = cellOfInput.get(index) ?? -1;
        links.inputCells[cell] = upstream;
        upstream = bit(wrapper.inputCells, cell);
      } else if (kind === 'output') {
        links.outputCells[index] = upstream;
        upstream = bit(wrapper.outputCells, index);
      } else if (cells[position - 1]?.kind !== 'flip-flop') {
        links.segments.push(upstream);
        upstream = bit(segmentOut, links.segments.length - 1);
      }
    });
    links.scanOut.push(upstream);
  });
  return links;
}

/** `values` has a bit for each driven input. */
function driveInputs(block: BlockBuilder, circuit: Circuit, control: Control, values: Signal): void {
  if (circuit.inputs.length === 0) {
    return;
  }
  let next = 0;
  const inTest = circuit.inputs.map((net) => {
    const held = circuit.held.get(net);
    return held === undefined ? bit(values, next++) : constant(1, held);
  });
  const mission = signal(PINS.missionInputs, inTest.length);
  block.wire(PINS.cutInputs, mux(control.testing, concat(inTest), mission));
}
