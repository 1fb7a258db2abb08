import type { Circuit } from '../circuit/circuit.js';
import { countGates, countLoads } from '../circuit/circuit.js';
import type { NameList } from '../circuit/name-list.js';
import { packNames } from '../circuit/name-list.js';
import type { ChainCell } from '../hardware/wrapper.js';
import { scanCellsOf } from './chains.js';

/** What it takes to name, place and describe a circuit's nets. It holds no object for each net, so it is quick to send. */
export interface CircuitSummary extends Pick<
  Circuit,
  'name' | 'drivers' | 'internal' | 'files' | 'fileOf' | 'lineOf' | 'clocks'
> {
  names: NameList;
  loads: Int32Array;
  /** The input bits, clocks first. */
  inputs: Signals;
  outputs: Signals;
  scanCells: Signals;
  sizes: { inputs: number; outputs: number; flipFlops: number; gates: number };
}

export interface Signals {
  names: NameList;
  nets: Int32Array;
}

const summaries = new WeakMap<Circuit, CircuitSummary>();

export function summaryOf(circuit: Circuit): CircuitSummary {
  const summary = summaries.get(circuit) ?? summarize(circuit);
  summaries.set(circuit, summary);
  return summary;
}

function summarize(circuit: Circuit): CircuitSummary {
  const { name, drivers, internal, files, fileOf, lineOf, clocks, names, inputs, outputs, flipFlops } = circuit;
  return {
    name,
    drivers,
    internal,
    files,
    fileOf,
    lineOf,
    clocks,
    names: packNames(names),
    loads: countLoads(circuit),
    inputs: signalsOf([...clocks, ...inputs].map((net) => ({ name: names[net], net }))),
    outputs: signalsOf(outputs),
    scanCells: signalsOf([...scanCellsOf(circuit)].map(([name, cell]) => ({ name, net: netOf(circuit, cell) }))),
    sizes: { inputs: inputs.length, outputs: outputs.length, flipFlops: flipFlops.length, gates: countGates(circuit) },
  };
}

function signalsOf(signals: { name: string; net: number }[]): Signals {
  return { names: packNames(signals.map(({ name }) => name)), nets: new Int32Array(signals.map(({ net }) => net)) };
}

function netOf({ inputs, flipFlops, outputs }: Circuit, { kind, index }: ChainCell): number {
  if (kind === 'flip-flop') {
    return flipFlops[index].q;
  }
  return kind === 'input' ? inputs[index] : outputs[index].net;
}
