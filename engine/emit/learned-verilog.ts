import type { Bit, Port } from '../circuit/circuit.js';
import type { Expression } from '../hardware/expression.js';
import { bit, concat, signal } from '../hardware/expression.js';
import type { EncodedMachine } from '../learning/encode.js';
import type { Verdict } from '../learning/learn.js';
import { describeVerdict } from '../learning/learn.js';
import { diagramLogic } from '../learning/logic.js';
import { range } from '../math/bits.js';
import { constantVerilog, declaredRange, expressionVerilog, portRange } from './expression-verilog.js';
import { MARK } from './mark.js';
import { moduleVerilog, sections } from './verilog-layout.js';
import { freePrefix, identifier } from './verilog-names.js';

/** The outside of a learned block. Its inputs and outputs are the ports other than the clock and the resets. */
export interface BlockInterface {
  name: string;
  ports: Pick<Port, 'name' | 'direction' | 'range'>[];
  clock: string;
  resets: { name: string; active: Bit; asynchronous?: boolean }[];
}

/** A learned machine as a synthesizable Verilog-2005 module. */
export function learnedVerilog(machine: EncodedMachine, block: BlockInterface, verdict: Verdict): string {
  const prefix = freePrefix(block.ports.map(({ name }) => name));
  const state = signal(`${prefix}state`, machine.stateBits);
  const wires: string[] = [];
  const variables = [
    ...dataBits(block, 'input').map((name) => signal(name)),
    ...range(state.width).map((at) => bit(state, at)),
  ];
  const { next, outputs } = diagramLogic(machine, variables, (node, value) => {
    wires.push(`wire ${prefix}node${node} = ${expressionVerilog(value)};`);
    return signal(`${prefix}node${node}`);
  });
  const body = sections(
    state.width > 0 ? [`reg ${declaredRange(state.width)}${state.name};`] : [],
    wires,
    dataBits(block, 'output').map((name, at) => `assign ${name} = ${expressionVerilog(outputs[at])};`),
    state.width > 0 ? stateRegister(block, state.name, machine, concat(next)) : [],
  );
  const ports = block.ports.map(
    ({ name, direction, range }) => `${direction} wire ${portRange({ range })}${identifier(name)}`,
  );
  const heading = `// ${MARK}: a learned model of ${machine.codes.length} states, ${describeVerdict(verdict)}.`;
  return `${[heading, ...moduleVerilog(identifier(block.name), ports, body)].join('\n')}\n`;
}

function stateRegister(
  { clock, resets }: BlockInterface,
  state: string,
  machine: EncodedMachine,
  next: Expression,
): string[] {
  const early = resets.filter(({ asynchronous }) => asynchronous);
  const edges = [{ name: clock, active: 1 }, ...early].map(
    ({ name, active }) => `${active ? 'posedge' : 'negedge'} ${identifier(name)}`,
  );
  const first = constantVerilog(machine.stateBits, BigInt(machine.codes[0]));
  const branches = [
    ...[...early, ...resets.filter((reset) => !early.includes(reset))].map(
      ({ name, active }) => `if (${active ? '' : '!'}${identifier(name)}) ${state} <= ${first};`,
    ),
    `${state} <= ${expressionVerilog(next)};`,
  ];
  return [
    `always @(${edges.join(' or ')})`,
    ...branches.map((branch, index) => `  ${index > 0 ? 'else ' : ''}${branch}`),
  ];
}

/** The lowest first, which is the last bit of the last port. */
function dataBits({ ports, clock, resets }: BlockInterface, wanted: Port['direction']): string[] {
  const controls = [clock, ...resets.map(({ name }) => name)];
  const bitsOf = ({ name, range: bus }: BlockInterface['ports'][number]): string[] =>
    bus
      ? range(Math.abs(bus.left - bus.right) + 1).map(
          (at) => `${identifier(name)}[${bus.left + (bus.left < bus.right ? at : -at)}]`,
        )
      : [identifier(name)];
  return ports
    .filter(({ name, direction }) => direction === wanted && !controls.includes(name))
    .flatMap(bitsOf)
    .reverse();
}
