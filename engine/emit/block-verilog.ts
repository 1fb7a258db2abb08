import type { Expression, Rom, Signal } from '../hardware/expression.js';
import type { Block, Register, Wire } from '../hardware/hardware.js';
import { inputsOf } from '../hardware/hardware.js';
import { bitRange, constantVerilog, declaredRange, expressionVerilog, hexVerilog } from './expression-verilog.js';
import { moduleVerilog, sections } from './verilog-layout.js';

export interface BlockPorts {
  /** `clock` and `reset_n`, as far as the block has registers that use them. */
  timing: string[];
  inputs: Signal[];
  outputs: Signal[];
}

/** `wanted` names the signals that are read outside their own blocks. */
export function portsOf(block: Block, wanted: Set<string>): BlockPorts {
  const { registers, wires } = block;
  const clock = registers.length > 0 ? ['clock'] : [];
  const reset = registers.some((register) => register.reset !== undefined) ? ['reset_n'] : [];
  const outputs = [...registers, ...wires].map(({ signal }) => signal).filter(({ name }) => wanted.has(name));
  return { timing: [...clock, ...reset], inputs: inputsOf(block), outputs };
}

/** One block of the test hardware as a Verilog-2005 module. */
export function blockVerilog(block: Block, moduleName: string, { timing, inputs, outputs }: BlockPorts): string[] {
  const isRegister = (signal: Signal): boolean => block.registers.some((register) => register.signal === signal);
  const declare = (signal: Signal): string =>
    `${isRegister(signal) ? 'reg' : 'wire'} ${declaredRange(signal.width)}${signal.name}`;
  const ports = [
    ...timing.map((name) => `input wire ${name}`),
    ...inputs.map((signal) => `input ${declare(signal)}`),
    ...outputs.map((signal) => `output ${declare(signal)}`),
  ];
  const inner = [...block.registers, ...block.wires].filter(({ signal }) => !outputs.includes(signal));
  const body = sections(
    inner.map(({ signal }) => `${declare(signal)};`),
    ...paragraphs(block.wires),
    ...block.registers.map((register) => alwaysBlock(register, block.clock?.falling ? 'negedge' : 'posedge')),
  );
  return [`// The ${block.name}: ${block.description}.`, ...moduleVerilog(moduleName, ports, body)];
}

/** Each wire stands apart, but a run of single gates stays together. */
function paragraphs(wires: Wire[]): string[][] {
  const isGate = (wire?: Wire): boolean => wire !== undefined && /_gate\d+$/.test(wire.signal.name);
  const groups: string[][] = [];
  wires.forEach((wire, index) => {
    if (isGate(wire) && isGate(wires[index - 1])) {
      groups[groups.length - 1].push(...assignments(wire));
    } else {
      groups.push(assignments(wire));
    }
  });
  return groups;
}

/** A vector made of more parts than this gets a line for each. */
const PARTS_ON_ONE_LINE = 3;

function assignments({ signal, value, comment }: Wire): string[] {
  const assign = (target: string, part: Expression): string => `assign ${target} = ${expressionVerilog(part)};`;
  if (value.kind === 'rom') {
    return [...commentLine(comment), ...romFunction(signal.name, value)];
  }
  if (value.kind !== 'concat' || value.parts.length <= PARTS_ON_ONE_LINE) {
    return [...commentLine(comment), assign(signal.name, value)];
  }
  let low = 0;
  const lines = value.parts.map((part) => {
    low += part.width;
    return assign(signal.name + bitRange(low - part.width, part.width), part);
  });
  return [...commentLine(comment), ...lines];
}

/** A `case` of constants is what synthesis tools take for a ROM. */
function romFunction(name: string, { width, address, words }: Rom): string[] {
  const row = (label: string, word: bigint): string => `    ${label}: ${name}_at = ${hexVerilog(width, word)};`;
  return [
    `function ${declaredRange(width)}${name}_at(input ${declaredRange(address.width)}address);`,
    '  case (address)',
    ...words.map((word, index) => row(`${address.width}'d${index}`, word)),
    row('default', 0n),
    '  endcase',
    'endfunction',
    `assign ${name} = ${name}_at(${address.name});`,
  ];
}

function alwaysBlock({ signal, updates, reset, comment }: Register, edge: string): string[] {
  const store = (value: string): string => `${signal.name} <= ${value};`;
  const branches = updates.map(({ when, value }) => {
    const condition = when ? `if (${expressionVerilog(when)}) ` : '';
    return condition + store(expressionVerilog(value));
  });
  if (reset !== undefined) {
    branches.unshift(`if (!reset_n) ${store(constantVerilog(signal.width, reset))}`);
  }
  return [
    ...commentLine(comment),
    `always @(${edge} clock${reset === undefined ? '' : ' or negedge reset_n'})`,
    ...branches.map((branch, index) => `  ${index > 0 ? 'else ' : ''}${branch}`),
  ];
}

function commentLine(comment: string | undefined): string[] {
  return comment ? [`// ${comment}`] : [];
}
