/** The blocks that `bistro learn` can learn from. */
import type { Circuit } from '../engine/circuit/circuit.js';
import type { Place } from '../engine/circuit/problem.js';
import { listSome, refuse } from '../engine/circuit/problem.js';
import type { BlockInterface } from '../engine/emit/learned-verilog.js';
import { readVcd } from '../engine/formats/vcd.js';
import type { Learned, LearnOptions } from '../engine/learning/learn.js';
import { checkWidths, learnMachine } from '../engine/learning/learn.js';
import { NetlistOracle } from '../engine/learning/netlist-oracle.js';
import { learnFromTraces } from '../engine/learning/traces.js';
import type { SequentialSetup } from '../engine/sim/sequential/sequence.js';
import { isKnown } from '../engine/sim/sequential/sequence.js';
import { asynchronousResets, sequentialSetup } from '../engine/sim/sequential/setup.js';
import { fileNamed, readText } from '../server/host/read-text.js';
import { loadCircuit } from '../server/host/netlists.js';
import type { CommonOptions, NetlistOptions } from './options.js';
import { cutPlanOf, resetNamed } from './options.js';
import { printProblems } from './output.js';
import { ProcessOracle } from './process-oracle.js';

export interface SourceOptions extends CommonOptions, NetlistOptions {
  inputs?: string[];
  outputs?: string[];
}

export interface Lesson {
  block: BlockInterface;
  learned: Learned;
}

type Ports = BlockInterface['ports'];

export async function learnNetlist(file: string, options: SourceOptions, learning: LearnOptions): Promise<Lesson> {
  const cut = cutPlanOf(file, options);
  const { circuit, problems } = await loadCircuit(cut);
  printProblems(problems.filter(({ severity }) => severity !== 'info'));
  checkPlain(circuit, cut.at);
  const setup = sequentialSetup(circuit, 'reset', cut);
  if (setup.cleared.length > 0) {
    const names = listSome(setup.cleared.map((flipFlop) => circuit.names[circuit.flipFlops[flipFlop].q]));
    const message = `No reset sets ${names}, so they are taken to start at 0. Name a synchronous reset with --reset.`;
    printProblems([{ severity: 'warning', message, at: cut.at }]);
  }
  const learned = await learnMachine(new NetlistOracle(circuit, setup), learning);
  return { block: interfaceOf(circuit, setup, options), learned };
}

export async function learnProcess(command: string[], options: SourceOptions, learning: LearnOptions): Promise<Lesson> {
  const { at } = fileNamed(command[0]);
  const sized = (text: string): [string, number] => {
    const [, name, width = '1'] =
      /^([^:\s]+)(?::([1-9]\d?))?$/.exec(text) ?? refuse(at, `'${text}' is no port. Write NAME or NAME:WIDTH.`);
    return [name, Number(width)];
  };
  const [inputs, outputs] = [options.inputs ?? [], options.outputs ?? []].map((ports) => ports.map(sized));
  const block = describedBlock(inputs, outputs, options, at);
  const widths = { inputs: totalWidth(inputs), outputs: totalWidth(outputs) };
  checkWidths(widths);
  const oracle = new ProcessOracle(command, widths.inputs, widths.outputs);
  try {
    return { block, learned: await learnMachine(oracle, learning) };
  } finally {
    oracle.dispose();
  }
}

export async function learnRecordings(
  files: string[],
  options: SourceOptions,
  learning: LearnOptions,
): Promise<Lesson> {
  const { clock = 'clk', inputs = [], outputs = [] } = options;
  const probes = {
    clock,
    reset: options.reset === undefined ? undefined : controlNamed(options.reset),
    inputs,
    outputs,
  };
  const recordings = files.map(fileNamed).map(({ path, at }) => ({ ...readVcd(readText(path, at), path, probes), at }));
  const [{ widths, at }] = recordings;
  const other = recordings.find((each) => [...widths].some(([name, width]) => each.widths.get(name) !== width));
  if (other) {
    refuse(other.at, `The ports are not as wide here as in ${at.file}. Name traces of one and the same block.`);
  }
  const [ins, outs] = [inputs, outputs].map((names) =>
    names.map((name): [string, number] => [name, widths.get(name) ?? 1]),
  );
  const block = describedBlock(ins, outs, options, at);
  const traces = recordings.flatMap((recording) => recording.traces);
  return {
    block,
    learned: await learnFromTraces(traces, { inputs: totalWidth(ins), outputs: totalWidth(outs) }, learning),
  };
}

/** A test repairs these things, so what it simulates would not be the block that the user has. */
function checkPlain({ clocks, flipFlops, overrides, cells }: Circuit, at: Place): void {
  const isFalling = flipFlops.some(({ pins }) => pins?.clock?.active === 0);
  const isRepaired = overrides.some(({ clock, normal }) => !clock || !clocks.includes(normal));
  if (clocks.length > 1 || isFalling || isRepaired || cells.some(({ type }) => type.blackBox)) {
    const needs = 'one rising clock, resets that come from inputs, and no latches, tri-states or black boxes';
    refuse(at, `A netlist to learn from needs ${needs}. Run it in a simulator with --run, or record traces.`);
  }
}

function interfaceOf(circuit: Circuit, setup: SequentialSetup, options: SourceOptions): BlockInterface {
  const asynchronous = asynchronousResets(circuit, setup);
  const portOf = (net: number): string => {
    const port = circuit.ports.find(({ direction, nets }) => direction === 'input' && nets.includes(net));
    if (!port || port.range) {
      const cause = `${circuit.names[net]} is a clock or reset inside a bus.`;
      refuse(fileNamed(circuit.files[0]).at, `${cause} Give it a port of its own.`);
    }
    return port.name;
  };
  const resets = [...setup.resetVector].flatMap((active, input) =>
    isKnown(active)
      ? [{ name: portOf(circuit.inputs[input]), active, asynchronous: asynchronous.includes(input) }]
      : [],
  );
  const ports: Ports = circuit.ports.map(({ name, direction, range }) => ({ name, direction, range }));
  function added(wanted: string): string {
    let name = wanted;
    while (ports.some((port) => port.name === name)) {
      name += '_';
    }
    if (circuit.flipFlops.length > 0) {
      ports.unshift({ name, direction: 'input' });
    }
    return name;
  }
  if (resets.length === 0) {
    resets.push({ name: added('reset'), active: 1, asynchronous: false });
  }
  const clock = circuit.clocks.length > 0 ? portOf(circuit.clocks[0]) : added(options.clock ?? 'clk');
  return { name: circuit.name, ports, clock, resets };
}

function describedBlock(
  inputs: [string, number][],
  outputs: [string, number][],
  options: SourceOptions,
  at: Place,
): BlockInterface {
  const unscoped = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
  const reset = controlNamed(options.reset ?? 'reset');
  const [clock, resetName] = [options.clock ?? 'clk', reset.name].map(unscoped);
  const portsOf = (list: [string, number][], direction: 'input' | 'output'): Ports =>
    list.map(([name, width]) => ({
      name: unscoped(name),
      direction,
      ...(width > 1 && { range: { left: width - 1, right: 0 } }),
    }));
  const ports = [...portsOf([[clock, 1], [resetName, 1], ...inputs], 'input'), ...portsOf(outputs, 'output')];
  const twice = ports.find(({ name }, index) => ports.findIndex((other) => other.name === name) < index);
  if (twice) {
    refuse(at, `Two ports are called ${twice.name}. The clock and the reset do not count among the inputs.`);
  }
  return { name: options.top ?? 'learned', ports, clock, resets: [{ ...reset, name: resetName }] };
}

function controlNamed(text: string): BlockInterface['resets'][number] {
  const { name, active } = resetNamed(text);
  return { name, active: active === 'low' ? 0 : 1 };
}

function totalWidth(ports: [string, number][]): number {
  return ports.reduce((sum, [, width]) => sum + width, 0);
}
