import type { Circuit } from '../circuit/circuit.js';
import { Driver, faninsOf, inverts, patternOutputs } from '../circuit/circuit.js';
import type { StuckLine } from '../sim/line.js';
import { outputSink, STEM } from '../sim/line.js';
import type { Network } from '../sim/network.js';
import { networkOf } from '../sim/network.js';
import { NetworkExtension } from '../sim/network-extension.js';
import { ConeWalk } from './cone-walk.js';

/** Adds to a circuit's network, for each set of stuck lines, a literal that is true under just the tests of that set. */
export class FaultyCopies {
  private readonly own: Network;
  private readonly extension: NetworkExtension;
  private readonly walk: ConeWalk;
  private readonly outputs: number[];

  constructor(private readonly circuit: Circuit) {
    this.own = networkOf(circuit);
    this.extension = new NetworkExtension(this.own);
    this.walk = new ConeWalk(circuit);
    this.outputs = patternOutputs(circuit);
  }

  /** Copies the gates that the lines reach, and compares the outputs. A stuck value is its own literal. */
  add(lines: StuckLine[]): number {
    const { circuit, extension } = this;
    const good = this.own.literalOf;
    const faulty = new Map<number, number>();
    const entering = (sink: number, net: number): number =>
      lines.find((line) => line.sink === sink)?.value ?? faulty.get(net) ?? good[net];
    this.walk.from(lines, (net) => {
      const stuck = lines.find((line) => line.sink === STEM && line.net === net);
      faulty.set(net, stuck?.value ?? this.addGate(net, entering));
      return true;
    });
    const differences = this.outputs.flatMap((net, output) => {
      const shown = entering(outputSink(circuit, output), net);
      return shown === good[net] ? [] : extension.xor(shown, good[net]);
    });
    return extension.or(...differences);
  }

  network(): Network {
    return this.extension.build(this.own);
  }

  private addGate(net: number, entering: (sink: number, net: number) => number): number {
    const { circuit, extension } = this;
    const driver: Driver = circuit.drivers[net];
    const first = circuit.faninStart[net];
    const inputs = Array.from(faninsOf(circuit, net), (fanin, pin) => entering(first + pin, fanin));
    const inversion = Number(inverts(driver));
    if (driver === Driver.Xor || driver === Driver.Xnor) {
      return inputs.reduce((left, right) => extension.xor(left, right)) ^ inversion;
    }
    const isOr = driver === Driver.Or || driver === Driver.Nor;
    return (isOr ? extension.or(...inputs) : extension.and(...inputs)) ^ inversion;
  }
}
