import type { CircuitBuilder } from '../builder.js';
import { Driver, inverts, Role, type Bit, type FlipFlop } from '../circuit.js';
import { listSome, type Problem } from '../problem.js';

/** Where a signal comes from, seen through buffers and inverters. */
export interface Origin {
  source: number;
  inverted: boolean;
}

/** The tools that the test rules share: tracing signals, adding test hardware and saying so. */
export class Repairs {
  /** The added scan cells, which follow the netlist's own flip-flops. */
  readonly scanCells: FlipFlop[] = [];
  private readonly origins = new Map<number, Origin>();
  private readonly made = new Map<string, number>();

  constructor(readonly builder: CircuitBuilder) {}

  originOf(start: number): Origin {
    const { drivers, fanins, roles } = this.builder;
    if (fanins.count(start) !== 1 && !this.origins.has(start)) {
      return { source: start, inverted: false };
    }
    const path = new Set<number>();
    let net = start;
    while (!this.origins.has(net) && !path.has(net) && fanins.count(net) === 1 && roles[net] !== Role.Repair) {
      path.add(net);
      net = fanins.at(net, 0);
    }
    let origin = this.origins.get(net) ?? { source: net, inverted: false };
    for (const step of [...path].reverse()) {
      origin = { source: origin.source, inverted: origin.inverted !== inverts(drivers[step]) };
      this.origins.set(step, origin);
    }
    return origin;
  }

  /** The input ports that reach `nets` through gates alone. */
  inputsBehind(nets: Iterable<number>): number[] {
    const cone = new Set(nets);
    for (const net of cone) {
      this.builder.fanins.of(net).forEach((fanin) => cone.add(fanin));
    }
    return [...cone].filter((net) => this.builder.drivers[net] === Driver.Input);
  }

  /** A net that follows `normal`, but is `value` during a test. */
  forced(normal: number, value: Bit): number {
    return this.shared(`forced ${value}`, normal, () => this.override(normal, value ? Driver.One : Driver.Zero));
  }

  /** A net that follows `normal`, but goes to `level` on each rising edge of the test clock during a test. */
  clocked(normal: number, level: Bit): number {
    return this.shared(`clocked ${level}`, normal, () =>
      this.override(normal, level ? Driver.Zero : Driver.One, [], true),
    );
  }

  /** A net that follows `normal`, but is its complement during a test. */
  inverted(normal: number): number {
    return this.shared('inverted', normal, () => this.override(normal, Driver.Not, [normal]));
  }

  override(normal: number, driver: Driver, fanins: number[] = [], clock = false): number {
    const net = this.gate(normal, driver, fanins);
    this.builder.overrides.push(clock ? { net, normal, clock } : { net, normal });
    return net;
  }

  /** A gate of test hardware, named and placed after the net `near`. */
  gate(near: number, driver: Driver, fanins: number[]): number {
    const { builder } = this;
    builder.at = builder.places.at(near);
    return builder.addInternal(`${builder.names[near]}$test`, Role.Repair, driver, fanins);
  }

  /** The output of a new scan cell, which joins `scanCells` once it is known what it captures. */
  scanCell(name: string): number {
    return this.builder.addInternal(name, Role.Repair, Driver.FlipFlop);
  }

  /** Tells the user about `nets`, if there are any, at the first one's place. `describe` is given their names. */
  report(severity: Problem['severity'], nets: Iterable<number>, describe: (names: string) => string): void {
    const list = [...new Set(nets)];
    if (list.length > 0) {
      const message = describe(listSome(list.map((net) => this.builder.names[net])));
      this.builder.problems.push({ severity, message, at: this.builder.places.at(list[0]) });
    }
  }

  private shared(kind: string, normal: number, make: () => number): number {
    const key = `${kind} ${this.withoutAliases(normal)}`;
    const net = this.made.get(key) ?? make();
    this.made.set(key, net);
    return net;
  }

  private withoutAliases(start: number): number {
    const { aliases, fanins } = this.builder;
    let net = start;
    for (let steps = 0; aliases.has(net) && steps < aliases.size; steps++) {
      net = fanins.at(net, 0);
    }
    return net;
  }
}
