import { CircuitBuilder } from '../circuit/builder.js';
import { undrivenNets } from '../circuit/checks.js';
import { Driver, type Circuit } from '../circuit/circuit.js';
import { driveCover, driveMux } from '../circuit/cover.js';
import { refuse, startOfFile, type Problem } from '../circuit/problem.js';
import { applyTestRules } from '../circuit/rules/apply.js';
import { counted } from '../circuit/wording.js';
import { BenchLines, type Statement } from './bench-lines.js';
import { baseName, quote } from './text.js';

/** Reads an ISCAS `.bench` netlist. Warnings are added to `problems`. */
export function readBench(text: string, file: string, problems: Problem[] = []): Circuit {
  return applyTestRules(draftBench(text, file, problems));
}

export function draftBench(text: string, file: string, problems: Problem[]): CircuitBuilder {
  const start = startOfFile(file);
  const builder = new CircuitBuilder(baseName(file), start, problems);
  const lines = new BenchLines(text, builder);
  const outputs: number[] = [];
  const compounds: Statement[] = [];
  for (let statement = lines.next(); statement; statement = lines.next()) {
    if (statement.kind === 'INPUT') {
      builder.addInput(builder.names[statement.net], [statement.net]);
    } else if (statement.kind === 'OUTPUT') {
      outputs.push(statement.net);
    } else if (statement.kind === 'MUX' || statement.kind === 'LUT') {
      compounds.push(statement);
    } else {
      addGate(builder, statement);
    }
  }
  // Every name is known by now, so none that is made up from here on can take one of the file's.
  for (const statement of compounds) {
    builder.at = statement.at;
    addGate(builder, statement);
  }
  tieSupplies(builder);
  const portNames = new Set<string>();
  outputs.forEach((net) => builder.addOutput(outputPortName(builder, net, portNames), [net]));
  builder.at = start;
  return builder;
}

/** A net's own name, unless a port has it already: then `NET_PO`, `NET_PO_PO` and so on. */
function outputPortName(builder: CircuitBuilder, net: number, taken: Set<string>): string {
  let name = builder.names[net];
  if (builder.drivers[net] === Driver.Input || taken.has(name)) {
    do {
      name += '_PO';
    } while (taken.has(name) || builder.find(name) !== undefined);
  }
  taken.add(name);
  return name;
}

/** Some writers use `vdd` and `gnd` as inputs of gates without defining them. */
function tieSupplies(builder: CircuitBuilder): void {
  for (const net of undrivenNets(builder)) {
    const name = builder.names[net].toLowerCase();
    if (name === 'vdd' || name === 'gnd') {
      builder.at = builder.places.at(net);
      builder.drive(net, name === 'vdd' ? Driver.One : Driver.Zero);
    }
  }
}

/** Each gate's driver, and its number of inputs where that is fixed. */
const GATES = new Map<string, [Driver, number?]>([
  ['AND', [Driver.And]],
  ['NAND', [Driver.Nand]],
  ['OR', [Driver.Or]],
  ['NOR', [Driver.Nor]],
  ['XOR', [Driver.Xor]],
  ['XNOR', [Driver.Xnor]],
  ['NXOR', [Driver.Xnor]],
  ['NOT', [Driver.Not, 1]],
  ['INV', [Driver.Not, 1]],
  ['BUF', [Driver.Buf, 1]],
  ['BUFF', [Driver.Buf, 1]],
  ['VDD', [Driver.One, 0]],
  ['GND', [Driver.Zero, 0]],
]);

const MOST_LUT_INPUTS = 16;

function addGate(builder: CircuitBuilder, statement: Statement): void {
  const { kind, net, fanins, table, at } = statement;
  const gate = GATES.get(kind);
  if ((kind === 'LUT') !== (table !== undefined)) {
    refuse(at, 'A LUT, and no other gate, takes a truth table: write net = LUT 0x8 (a, b).');
  } else if (table !== undefined) {
    addLut(builder, statement, BigInt(`0x${table}`));
  } else if (gate) {
    checkInputCount(statement, gate[1]);
    builder.drive(net, gate[0], fanins);
  } else if (kind === 'DFF') {
    checkInputCount(statement, 1);
    builder.addRegister({ kind: 'flipFlop', state: net, data: fanins[0], resets: [] });
  } else if (kind === 'MUX') {
    checkInputCount(statement, 3);
    driveMux(builder, net, fanins[0], fanins[1], fanins[2]);
  } else {
    refuse(at, `Unknown gate ${quote(kind)}. Use one of ${[...GATES.keys(), 'DFF', 'MUX', 'LUT'].join(', ')}.`);
  }
}

function checkInputCount({ kind, fanins, at }: Statement, wanted: number | undefined): void {
  if (wanted === undefined ? fanins.length === 0 : fanins.length !== wanted) {
    const count = wanted === undefined ? 'at least 1 input' : counted(wanted, 'input');
    refuse(at, `${kind} takes ${count}, but has ${fanins.length}. Correct the list in its brackets.`);
  }
}

/** Bit `i` of the table is the output when the inputs spell `i`, the first input being the lowest bit. */
function addLut(builder: CircuitBuilder, { net, fanins, at }: Statement, table: bigint): void {
  if (fanins.length > MOST_LUT_INPUTS) {
    refuse(at, `This LUT has ${fanins.length} inputs, and the limit is ${MOST_LUT_INPUTS}. Split it.`);
  }
  const size = 2 ** fanins.length;
  const bits = [...table.toString(2).padStart(size, '0')].reverse();
  if (bits.length > size) {
    refuse(at, `The truth table has more than the ${size} bits that ${fanins.length} inputs select. Shorten it.`);
  }
  const rows = (value: string): number[] => [...bits.keys()].filter((row) => bits[row] === value);
  const inverted = rows('0').length < size / 2;
  const cubes = rows(inverted ? '0' : '1').map((row) => fanins.map((_, pin) => (row >> pin) & 1).join(''));
  driveCover(builder, net, fanins, cubes, inverted);
}
