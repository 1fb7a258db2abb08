import { inputNet, readPin, reconnect } from '../add-cell.js';
import type { Control } from '../cell.js';
import { Driver, Role } from '../circuit.js';
import type { TriState } from '../draft.js';
import type { Repairs } from './repairs.js';

/**
 * Gives each tri-state bus exactly one active driver during a test: the first that is enabled, or else the last. So
 * drivers never fight and the bus never floats.
 */
export function resolveBuses(repairs: Repairs): void {
  const { builder } = repairs;
  for (const [bus, drivers] of builder.buses) {
    arbitrate(repairs, drivers);
    const shares = drivers.map((driver) => shareOf(repairs, driver));
    builder.at = drivers[0].at;
    builder.drive(bus, Driver.Or, shares);
    builder.roles[bus] = Role.Model;
  }
  repairs.report(
    'info',
    builder.buses.keys(),
    (names) =>
      `Tri-state buses: ${names}. During a test exactly one driver of each is on: the first enabled, or the last. ` +
      'A fault that lets a bus float or fight is graded as if the bus were the OR of its active drivers.',
  );
}

function enableOf({ cell, pin }: TriState): Control {
  const { enable } = cell.type.pins[pin];
  if (!enable) {
    throw new Error(`Pin ${pin} of ${cell.name} is no tri-state output.`);
  }
  return enable;
}

function arbitrate(repairs: Repairs, drivers: TriState[]): void {
  /** 1 while no earlier driver is enabled. */
  let free: number | undefined;
  drivers.forEach((driver, index) => {
    const { pin, active } = enableOf(driver);
    const normal = inputNet(driver.cell, pin);
    const connect = (net: number): void => reconnect(repairs.builder, driver.cell, pin, net);
    if (index === drivers.length - 1) {
      const passing = active ? Driver.Buf : Driver.Not;
      connect(free === undefined ? repairs.forced(normal, active) : repairs.override(normal, passing, [free]));
      return;
    }
    const complement = (): number => repairs.gate(normal, Driver.Not, [normal]);
    const idle = active ? complement() : normal;
    if (free !== undefined) {
      connect(repairs.override(normal, active ? Driver.And : Driver.Nand, [free, active ? normal : complement()]));
    }
    free = free === undefined ? idle : repairs.gate(normal, Driver.And, [free, idle]);
  });
}

function shareOf({ builder }: Repairs, driver: TriState): number {
  const { pin, active } = enableOf(driver);
  builder.at = driver.at;
  const enabled = readPin(builder, driver.cell, pin, active);
  return builder.addInternal(`${driver.cell.name}$share`, Role.Model, Driver.And, [driver.value, enabled]);
}
