import { reconnect } from '../add-cell.js';
import { Driver, flip, type Bit, type Reset } from '../circuit.js';
import type { Register } from '../draft.js';
import { refuse } from '../problem.js';
import { declaredInputs, type Declarations } from './declarations.js';
import type { Repairs } from './repairs.js';

/**
 * Keeps asynchronous sets and resets inactive during a test, as they would wipe the chains. One that comes from an
 * input is held there, and any other is gated off.
 */
export function repairResets(repairs: Repairs, declared: Declarations): void {
  const { builder } = repairs;
  const constrained = new Set(builder.held.keys());
  holdDeclared(repairs, declared);
  const gated: number[] = [];
  for (const register of builder.registers) {
    register.resets.forEach((reset, index) => {
      if (!holdInactive(repairs, reset)) {
        gated.push(repairs.originOf(reset.net).source);
        gateOff(repairs, register, index);
      }
    });
  }
  repairs.report(
    'info',
    [...builder.held.keys()].filter((net) => !constrained.has(net)),
    (names) => `Asynchronous set or reset: ${names}. A scan test holds it inactive.`,
  );
  repairs.report(
    'info',
    gated,
    (names) =>
      `Asynchronous set or reset that no input can hold inactive: ${names}. It is gated off during a test, so faults ` +
      'in logic that only makes it stay undetected.',
  );
}

function holdDeclared(repairs: Repairs, declared: Declarations): void {
  const { builder } = repairs;
  const pins = builder.registers.flatMap((register) => register.resets);
  const asynchronous = new Set(repairs.inputsBehind(pins.map((pin) => pin.net)));
  const levels = new Map<number, Bit>();
  for (const reset of declared.resets) {
    const inactive = reset.active === 'low' ? 1 : 0;
    for (const net of declaredInputs(builder, reset)) {
      if (builder.clocks.has(net)) {
        refuse(reset.at, `${reset.name} is a clock, so it cannot be a reset. Name another input.`);
      }
      if (levels.get(net) === flip(inactive)) {
        refuse(reset.at, `${reset.name} is declared both active low and active high. Remove one of the two.`);
      }
      levels.set(net, inactive);
      const direct = pins.filter((pin) => repairs.originOf(pin.net).source === net);
      if (direct.length > 0 && direct.every((pin) => inactiveAtOrigin(repairs, pin) !== inactive)) {
        const level = inactive ? 'high' : 'low';
        refuse(reset.at, `The netlist's flip-flops are reset while ${reset.name} is ${level}. Write active ${level}.`);
      }
      if (asynchronous.has(net) && !builder.held.has(net)) {
        builder.held.set(net, inactive);
      }
    }
  }
}

function inactiveAtOrigin(repairs: Repairs, { net, active }: Reset): Bit {
  return repairs.originOf(net).inverted ? active : flip(active);
}

/** Whether the reset is sure to stay inactive, its input being held from now on if it was free. */
function holdInactive(repairs: Repairs, reset: Reset): boolean {
  const { drivers, held, clocks } = repairs.builder;
  const { source } = repairs.originOf(reset.net);
  const inactive = inactiveAtOrigin(repairs, reset);
  if (drivers[source] === Driver.Input && !clocks.has(source)) {
    held.set(source, held.get(source) ?? inactive);
    return held.get(source) === inactive;
  }
  return drivers[source] === (inactive ? Driver.One : Driver.Zero);
}

function gateOff(repairs: Repairs, register: Register, index: number): void {
  const { builder } = repairs;
  const reset = register.resets[index];
  reset.net = repairs.forced(reset.net, flip(reset.active));
  const cell = builder.cellOf(register);
  if (cell?.type.storage) {
    reconnect(builder, cell, cell.type.storage.resets[index].pin, reset.net);
  }
}
