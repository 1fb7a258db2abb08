import { portBitName } from '../circuit/builder.js';
import type { Cell } from '../circuit/cell.js';
import {
  Driver,
  faninsOf,
  inverts,
  Role,
  type Circuit,
  type FlipFlop,
  type Override,
  type Port,
  type Signal,
} from '../circuit/circuit.js';
import { cellModule, typesUsed } from './cell-verilog.js';
import { CutNames } from './cut-names.js';
import { ScanWiring } from './cut-scan.js';
import { portRange } from './expression-verilog.js';
import { identifier, userIdentifier } from './verilog-names.js';

export interface CutOptions {
  moduleName: string;
  /** Runs of indexes into the circuit's flip-flops, each from scan-in to scan-out. */
  segments: readonly (readonly number[])[];
  /** Without scan: the flip-flops that store 0 while `bist_clear` is 1. */
  cleared?: readonly number[];
  /** While the port `bist_hold` is 1, the flip-flops' nets keep their values. */
  holdsOutputs?: boolean;
}

/**
 * The CUT as one flat module, with scan and its test rules' repairs. While `bist_test` is 1 it is the `Circuit`, clocked
 * by the rising edge of `bist_clock`; while 0 it is the netlist that it was read from. The text comes in pieces, as it
 * may be longer than a string can be.
 */
export function* cutVerilog(circuit: Circuit, options: CutOptions): Generator<string> {
  const { moduleName, segments, cleared = [], holdsOutputs = false } = options;
  const names = new CutNames(circuit);
  const scan = new ScanWiring(circuit, names, segments, cleared, holdsOutputs);
  const registers = circuit.flipFlops.filter(
    ({ q, pins }) => pins?.cell === undefined && circuit.roles[q] !== Role.Model,
  );
  const isRegister = new Set(holdsOutputs ? [] : registers.map(({ q }) => q));
  const ports = [
    ...circuit.ports.map((port) => portDeclaration(port, names, isRegister)),
    ...testPortDeclarations(circuit, segments.length),
    ...(cleared.length > 0 ? ['input wire bist_clear'] : []),
    ...(holdsOutputs && segments.length > 0 ? ['input wire bist_hold'] : []),
  ];
  const sections = [
    lazily(names.declared, (net) => `${isRegister.has(net) ? 'reg' : 'wire'} ${names.nets[net]};`),
    circuit.ports.flatMap((port) => portAssignments(port, names)),
    circuit.overrides.map((override) => overrideAssignment(circuit, override, names)),
    scan.lines,
    gates(circuit, names),
    lazily(circuit.cells, (cell, index) => instance(cell, names.cells[index], moduleName, names, scan)),
    lazily(registers, (flipFlop) => alwaysBlock(flipFlop, names, scan)),
  ];
  const builtIn = typesUsed(circuit).filter((type) => type.builtIn);
  yield [...lintWaivers(circuit, 'off'), `module ${identifier(moduleName)} (\n  ${ports.join(',\n  ')}\n);\n`].join(
    '\n',
  );
  yield* indented(sections);
  yield [
    '\nendmodule',
    ...builtIn.map((type) => `\n${cellModule(type, `${moduleName}_${type.name}`).trimEnd()}`),
    ...lintWaivers(circuit, 'on'),
    '',
  ].join('\n');
}

function* lazily<Item>(items: readonly Item[], lineOf: (item: Item, index: number) => string): Generator<string> {
  for (let index = 0; index < items.length; index++) {
    yield lineOf(items[index], index);
  }
}

const PIECE_LENGTH = 2 ** 16;

/** The sections' lines, with an empty one between two sections and no line end after the last. */
function* indented(sections: Iterable<string>[]): Generator<string> {
  let piece = '';
  let gap = '  ';
  for (const section of sections) {
    for (const line of section) {
      piece += gap + line;
      gap = '\n  ';
      if (piece.length >= PIECE_LENGTH) {
        yield piece;
        piece = '';
      }
    }
    gap = gap === '  ' ? gap : '\n\n  ';
  }
  yield piece;
}

/** Whether the CUT's module has `bist_clock`, `bist_test` and `bist_scan_enable`. */
export function hasTestPorts(circuit: Circuit): boolean {
  return circuit.flipFlops.length > 0 || circuit.overrides.length > 0;
}

/** Waives only what the user's own netlist brings along: its names, its buses' directions and its latches' loops. */
function lintWaivers(circuit: Circuit, state: 'on' | 'off'): string[] {
  const rules = [
    'SYMRSVDWORD',
    ...(circuit.ports.some(({ range }) => range && range.left < range.right) ? ['LITENDIAN'] : []),
    ...(circuit.cells.some(({ type }) => type.storage?.kind === 'latch') ? ['UNOPTFLAT'] : []),
  ];
  return rules.map((rule) => `// verilator lint_${state} ${rule}`);
}

function portDeclaration({ name, direction, range, nets }: Port, names: CutNames, isRegister: Set<number>): string {
  const port = userIdentifier(name);
  const kind = isRegister.has(nets[0]) && names.nets[nets[0]] === port ? 'reg' : 'wire';
  return `${direction} ${kind} ${portRange({ range })}${port}`;
}

function testPortDeclarations(circuit: Circuit, segments: number): string[] {
  const controls = ['bist_clock', 'bist_test', 'bist_scan_enable'].map((name) => `input wire ${name}`);
  const chains = [`input wire [${segments - 1}:0] bist_scan_in`, `output wire [${segments - 1}:0] bist_scan_out`];
  return hasTestPorts(circuit) ? [...controls, ...(segments > 0 ? chains : [])] : [];
}

function portAssignments(port: Port, names: CutNames): string[] {
  return port.nets.flatMap((net, bit) => {
    const outer = portBitName({ name: userIdentifier(port.name), range: port.range }, bit);
    const inner = names.nets[net];
    if (inner === outer) {
      return [];
    }
    return [port.direction === 'input' ? `assign ${inner} = ${outer};` : `assign ${outer} = ${inner};`];
  });
}

function overrideAssignment(circuit: Circuit, { net, normal, clock }: Override, { nets }: CutNames): string {
  const driver: Driver = circuit.drivers[net];
  const operands = [...faninsOf(circuit, net)].map((fanin) => nets[fanin]).join(driver === Driver.Or ? ' | ' : ' & ');
  const values: Partial<Record<Driver, string>> = {
    [Driver.Zero]: clock ? 'bist_clock' : "1'b0",
    [Driver.One]: clock ? '~bist_clock' : "1'b1",
    [Driver.Not]: `~${operands}`,
    [Driver.Nand]: `~(${operands})`,
  };
  return `assign ${nets[net]} = bist_test ? ${values[driver] ?? operands} : ${nets[normal]};`;
}

function* gates(circuit: Circuit, { nets }: CutNames): Generator<string> {
  const { drivers, roles, faninStart, fanins } = circuit;
  const overridden = new Set(circuit.overrides.map(({ net }) => net));
  for (let net = 0; net < drivers.length; net++) {
    const driver: Driver = drivers[net];
    if (driver < Driver.Zero || roles[net] === Role.Model || overridden.has(net)) {
      continue;
    }
    let terminals = nets[net];
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      terminals += `, ${nets[fanins[pin]]}`;
    }
    const inputs = faninStart[net + 1] - faninStart[net];
    yield inputs === 0
      ? `assign ${nets[net]} = 1'b${driver === Driver.One ? 1 : 0};`
      : `${primitiveOf(driver, inputs)} (${terminals});`;
  }
}

function primitiveOf(driver: Driver, inputs: number): string {
  if (inputs === 1) {
    return inverts(driver) ? 'not' : 'buf';
  }
  return Driver[driver].toLowerCase();
}

function instance(cell: Cell, name: string, moduleName: string, { nets }: CutNames, scan: ScanWiring): string {
  const { type, pins } = cell;
  const wires = pins.map((pin) => scan.pins.get(pin) ?? (pin.net === undefined ? '' : nets[pin.net]));
  const ports = type.blackBox?.ports ?? type.pins.map((pin) => ({ name: pin.name, width: 1 }));
  const connections = ports.map((port) => {
    const bits = wires.splice(0, port.width);
    return `.${identifier(port.name)}(${bits.length > 1 && bits[0] !== '' ? `{${bits.join(', ')}}` : bits[0]})`;
  });
  const parameters = (type.blackBox?.parameters ?? []).map(({ name, value }) => `.${identifier(name)}(${value})`);
  const module = identifier(type.builtIn ? `${moduleName}_${type.name}` : type.name);
  return `${module} ${parameters.length > 0 ? `#(${parameters.join(', ')}) ` : ''}${name} (${connections.join(', ')});`;
}

function alwaysBlock(flipFlop: FlipFlop, { nets }: CutNames, scan: ScanWiring): string {
  const { data = flipFlop.next, clock } = flipFlop.pins ?? {};
  // A reset that is tied off has no edge to wait for.
  const resets = flipFlop.pins?.resets.filter(({ net }) => !nets[net].startsWith("1'b")) ?? [];
  const q = scan.registers.get(flipFlop) ?? nets[flipFlop.q];
  const edge = ({ net, active }: Signal): string => `${active ? 'posedge' : 'negedge'} ${nets[net]}`;
  const edges = [clock ? edge(clock) : 'posedge bist_clock', ...resets.map(edge)];
  const branches = resets.map(
    ({ net, active, value }) => `if (${active ? '' : '!'}${nets[net]}) ${q} <= 1'b${value}; else `,
  );
  return `always @(${edges.join(' or ')}) ${branches.join('')}${q} <= ${scan.data.get(flipFlop) ?? nets[data]};`;
}
