import type { BlackBox, CellType, Control, Logic, Storage } from '../circuit/cell.js';
import type { Circuit } from '../circuit/circuit.js';
import { freePrefix, identifier } from './verilog-names.js';

/** Simulation models of the library cells and black boxes that the circuit uses; nothing where it uses none. */
export function cellsVerilog(circuit: Circuit): string | undefined {
  const types = typesUsed(circuit).filter((type) => !type.builtIn);
  if (types.length === 0) {
    return undefined;
  }
  const modules = types.map((type) => (type.blackBox ? blackBoxModule(type.name, type.blackBox) : cellModule(type)));
  return [
    '// Models of the library cells and black boxes, for simulation only: they have no delays, and synthesis does not',
    '// need them.',
    '',
    [...new Set(modules)].join('\n'),
  ].join('\n');
}

/** By name. A black box comes once, whatever parameters its instances have. */
export function typesUsed(circuit: Circuit): CellType[] {
  const distinct = new Set(circuit.cells.map(({ type }) => type));
  const types = new Map([...distinct].map((type) => [`${type.name} ${type.builtIn}`, type]));
  return [...types.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function cellModule(type: CellType, name = type.name): string {
  const pins = type.pins.map((pin) => identifier(pin.name));
  const state = `${freePrefix(pins)}state`;
  const writer = { pins, state, shown: state };
  if (type.storage?.kind === 'clockGate') {
    const { pin, active } = type.storage.clock;
    writer.shown = active ? `(${pins[pin]} & ${state})` : `(${pins[pin]} | ~${state})`;
  }
  const outputs = type.pins.flatMap(({ logic, enable }, pin) => {
    const value = logic && expression(logic, writer);
    return value ? [`assign ${pins[pin]} = ${enable ? `${isActive(enable, pins)} ? ${value} : 1'bz` : value};`] : [];
  });
  return [
    `module ${identifier(name)} (${type.pins.map(({ direction }, pin) => `${direction} ${pins[pin]}`).join(', ')});`,
    ...[...(type.storage ? storageLines(type.storage, writer) : []), ...outputs].map((line) => `  ${line}`),
    'endmodule',
    '',
  ].join('\n');
}

interface Names {
  pins: string[];
  state: string;
  /** What the outputs see of the state. */
  shown: string;
}

function storageLines({ kind, next, clock, resets }: Storage, names: Names): string[] {
  const { pins, state } = names;
  const assign = kind === 'flipFlop' ? '<=' : '=';
  const branches = resets.map((reset) => `if (${isActive(reset, pins)}) ${state} ${assign} 1'b${reset.value}; else `);
  const store = `${state} ${assign} ${expression(next, names)};`;
  if (kind === 'flipFlop') {
    const edges = [clock, ...resets].map(({ pin, active }) => `${active ? 'posedge' : 'negedge'} ${pins[pin]}`);
    return [`reg ${state};`, `always @(${edges.join(' or ')}) ${branches.join('')}${store}`];
  }
  const isOpen = isActive(kind === 'latch' ? clock : { pin: clock.pin, active: clock.active ? 0 : 1 }, pins);
  // Verilator takes a path through two latches that are never open together for a loop.
  const declaration = ['// verilator lint_off UNOPTFLAT', `reg ${state};`, '// verilator lint_on UNOPTFLAT'];
  return [...declaration, ...latchLines(`${branches.join('')}if (${isOpen}) ${store}`)];
}

export function latchLines(statement: string): string[] {
  return ['// verilator lint_off LATCH', `always @* ${statement}`, '// verilator lint_on LATCH'];
}

function isActive({ pin, active }: Control, pins: string[]): string {
  return active ? pins[pin] : `!${pins[pin]}`;
}

const OPERATORS = { and: ' & ', or: ' | ', xor: ' ^ ' };

function expression(logic: Logic, names: Names): string {
  const operand = (inner: Logic): string =>
    'operands' in inner ? `(${expression(inner, names)})` : expression(inner, names);
  switch (logic.op) {
    case 'pin':
      return names.pins[logic.pin];
    case 'state':
      return names.shown;
    case 'constant':
      return `1'b${logic.value}`;
    case 'not':
      return `~${operand(logic.operand)}`;
    default:
      return logic.operands.map(operand).join(OPERATORS[logic.op]);
  }
}

/** The user's model, or else a module whose outputs are unknown, which shows that the test does not depend on them. */
function blackBoxModule(name: string, { ports, parameters, model }: BlackBox): string {
  if (model !== undefined) {
    return model.endsWith('\n') ? model : `${model}\n`;
  }
  const header = ports.map(
    ({ name, direction, width }) => `${direction} ${width > 1 ? `[${width - 1}:0] ` : ''}${identifier(name)}`,
  );
  return [
    `module ${identifier(name)} (${header.join(', ')});`,
    ...parameters.map((parameter) => `  parameter ${identifier(parameter.name)} = ${parameter.value};`),
    ...ports
      .filter((port) => port.direction === 'output')
      .map((port) => `  assign ${identifier(port.name)} = ${port.width}'bx;`),
    'endmodule',
    '',
  ].join('\n');
}
