import type { CircuitBuilder } from '../../circuit/builder.js';
import { InputError, refuse, type Place, type Problem } from '../../circuit/problem.js';
import type { SourceFile } from '../text.js';
import type { VerilogDesign } from '../verilog/design.js';
import { ItemList } from '../verilog/item-list.js';
import { valueOf } from '../verilog/literals.js';
import { parseVerilog } from '../verilog/parse.js';
import type { Module } from '../verilog/module.js';
import { NeedsSynthesis, type Item } from '../verilog/syntax.js';
import { NETLIST, type SynthesisResult } from './job.js';
import { problemsInLog, SourcePlaces } from './log.js';

/** Reads what synthesis made of a design, with every place pointing into the user's RTL. */
export function draftSynthesized(
  design: VerilogDesign,
  sources: SourceFile[],
  { netlist, log }: SynthesisResult,
  problems: Problem[],
): CircuitBuilder {
  const places = new SourcePlaces(sources, design.top.at);
  const reported = problemsInLog(log, places);
  const errors = reported.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) {
    throw new InputError(errors);
  }
  if (netlist === undefined) {
    refuse(
      design.top.at,
      `Synthesis stopped: ${log.trim().split('\n').at(-1)?.replace(/\.?$/, '.')} Synthesize the design yourself, and name the netlist.`,
    );
  }
  problems.push(...reported);
  const { modules } = parseVerilog({ file: NETLIST, text: netlist });
  const top = modules.find(({ name }) => name === design.top.name);
  if (!top) {
    refuse(design.top.at, `${design.top.name} holds no logic after synthesis. Name another top module.`);
  }
  try {
    const items = top.items.toArray();
    nameFlipFlops(items, design);
    return inheritPlaces(design.flatten(relocate(top, items, places), problems), top, places.fallback);
  } catch (error) {
    if (error instanceof NeedsSynthesis) {
      const at = error.problem.at.file === NETLIST ? design.top.at : error.problem.at;
      refuse(
        at,
        'Synthesis made something that cannot be scanned, such as a flip-flop that loads data asynchronously. Reset it to a constant.',
      );
    }
    throw error;
  }
}

/** A flip-flop cell goes by its instance's name, so each is called after the register that it holds. */
function nameFlipFlops(items: Item[], design: VerilogDesign): void {
  for (const item of items) {
    const definition = item.kind === 'instance' && /^_\d+_$/.test(item.name) ? design.find(item) : undefined;
    if (item.kind === 'instance' && definition?.kind === 'cell' && definition.cell.type.storage) {
      const outputs = definition.cell.type.pins.filter(({ logic }) => logic?.op === 'state');
      const net = item.connections.find(({ name }) => outputs.some((pin) => pin.name === name))?.value;
      const index = net?.kind === 'select' && net.left.kind === 'literal' ? `[${valueOf(net.left, true)}]` : '';
      item.name = net && 'name' in net ? `${net.name}${index}`.replace(/(\[\d+\])*$/, '_reg$&') : item.name;
    }
  }
}

function relocate(module: Module, items: Item[], places: SourcePlaces): Module {
  const placeOf = (attributes = ''): Place => {
    // After flattening the attribute lists a place for each level of the hierarchy, the innermost last.
    const innermost = /\bsrc = "(?:[^"]*\|)?([^"|]*)"/.exec(attributes)?.[1];
    return (innermost && places.mentioned(innermost)) || places.fallback;
  };
  items.forEach((item) => (item.at = placeOf(item.attributes)));
  module.nets.relocate(placeOf);
  return { ...module, items: new ItemList(module.nets, items), at: places.fallback };
}

/** Optimized gates have no place of their own, so each takes that of the nearest flip-flop or output that it feeds. */
function inheritPlaces(builder: CircuitBuilder, top: Module, none: Place): CircuitBuilder {
  const { places, fanins, registers, ports } = builder;
  const pending: number[] = [];
  const isNone = ({ file, line, column }: Place): boolean =>
    file === none.file && line === none.line && column === none.column;
  const offer = (net: number, place: Place): void => {
    if (isNone(places.at(net)) && !isNone(place)) {
      places.set(net, place);
      pending.push(net);
    }
  };
  registers.forEach(({ state, data }) => offer(data, places.at(state)));
  ports.forEach(({ nets, name }) => nets.forEach((net) => offer(net, top.nets.get(name)?.at ?? none)));
  const passOn = (net: number): void => fanins.of(net).forEach((fanin) => offer(fanin, places.at(net)));
  builder.names.forEach((_, net) => passOn(net));
  for (const net of pending) {
    passOn(net);
  }
  return builder;
}
