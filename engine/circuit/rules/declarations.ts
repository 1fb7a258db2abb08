import { portBitName, type CircuitBuilder } from '../builder.js';
import type { CutPlan, Named } from '../cut-plan.js';
import { listSome, refuse } from '../problem.js';

/** What the user says about the netlist's inputs. */
export type Declarations = Pick<CutPlan, 'clocks' | 'resets' | 'constraints'>;

export function holdConstraints(builder: CircuitBuilder, declared: Declarations): void {
  for (const constraint of declared.constraints ?? []) {
    for (const net of declaredInputs(builder, constraint)) {
      if (builder.held.get(net) === 1 - constraint.value) {
        refuse(constraint.at, `${constraint.name} is constrained to both 0 and 1. Remove one of the two.`);
      }
      builder.held.set(net, constraint.value);
    }
  }
}

/** The nets of an input port, or the net of one of its bits. */
export function declaredInputs(builder: Pick<CircuitBuilder, 'name' | 'ports'>, { name, at }: Named): number[] {
  const inputs = builder.ports.filter((port) => port.direction === 'input');
  const whole = inputs.find((port) => port.name === name);
  const nets = whole?.nets ?? inputs.flatMap((port) => port.nets.filter((_, bit) => portBitName(port, bit) === name));
  if (nets.length > 0) {
    return nets;
  }
  const similar = inputs.find((port) => port.name.toLowerCase() === name.toLowerCase());
  const wayOut = similar
    ? `Did you mean ${similar.name}?`
    : `Name one of ${listSome(inputs.map((port) => port.name))}.`;
  refuse(at, `${builder.name} has no input ${name}. ${wayOut}`);
}
