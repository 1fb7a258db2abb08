import { addCell } from './add-cell.js';
import { CircuitBuilder, portBitName } from './builder.js';
import { blackBoxType } from './cell.js';
import type { Circuit, Port } from './circuit.js';
import { Driver, Role } from './circuit.js';
import type { CorePlan, CutPlan, Named } from './cut-plan.js';
import { refuse } from './problem.js';
import { Repairs } from './rules/repairs.js';

const WIDEST_BUS = 4096;

/**
 * A core that is known only by its ports: one black box, with neither faults nor power. Its outputs are 0 here, and
 * recorded responses take their place. A reset that the inputs do not list comes after them, and is held inactive.
 */
export function coreCircuit(cut: CutPlan, core: CorePlan): Circuit {
  const builder = new CircuitBuilder(core.module, cut.at);
  const unlisted = unlistedResets(cut, core);
  [...cut.clocks, ...core.inputs, ...unlisted].forEach((port) => addPort(builder, port, 'input'));
  core.outputs.forEach((port) => addPort(builder, port, 'output'));
  unlisted.forEach(({ name, active }) => builder.held.set(builder.net(name), active === 'low' ? 1 : 0));
  cut.clocks.forEach(({ name }) => builder.clocks.add(builder.net(name)));

  const repairs = new Repairs(builder);
  const ports = builder.ports.map(({ name, direction, nets }) => ({ name, direction, width: nets.length }));
  const pins = builder.ports.flatMap(({ nets }) =>
    nets.map((net) => (builder.clocks.has(net) ? repairs.clocked(net, 1) : net)),
  );
  addCell(builder, 'core', blackBoxType(core.module, { ports, parameters: [], known: 'responses' }), pins);
  return builder.build();
}

export function unlistedResets({ resets }: CutPlan, { inputs }: CorePlan): CutPlan['resets'] {
  return resets.filter((reset) => !inputs.some(({ name }) => name === reset.name));
}

/** `data[7:0]` is a bus. */
function addPort(builder: CircuitBuilder, { name: written, at }: Named, direction: Port['direction']): void {
  const [, name, left, right] = /^([^\s[\]]+)(?:\[(\d+):(\d+)\])?$/.exec(written) ?? [];
  const range = left === undefined ? undefined : { left: Number(left), right: Number(right) };
  const width = range ? Math.abs(range.left - range.right) + 1 : 1;
  if (name === undefined || width > WIDEST_BUS) {
    refuse(at, `'${written}' is no port. Write its name, or a bus of up to ${WIDEST_BUS} bits as "data[7:0]".`);
  }
  if (builder.ports.some((port) => port.name === name)) {
    refuse(at, `The core already has a port ${name}. List each once, and no clock among the inputs.`);
  }
  const nets = Array.from({ length: width }, (_, bit) => builder.freshNet(portBitName({ name, range }, bit), true));
  if (direction === 'input') {
    builder.addInput(name, nets, range);
  } else {
    nets.forEach((net) => (builder.roles[builder.drive(net, Driver.Zero)] = Role.Model));
    builder.addOutput(name, nets, range);
  }
}
