import { inputNet } from './add-cell.js';
import { Driver, faninsOf, Role, type Circuit } from './circuit.js';
import { scanAccessOf } from './scan-access.js';
import { cellOf, linkSegment, pinsForcedInShift, type ScanLink } from './scan-links.js';

/** The test hardware inside the CUT. */
export interface ScanAdditions {
  multiplexers: number;
  /** Inverters, and AND and OR gates of two inputs. */
  gates: number;
  /** Of two inputs. */
  xors: number;
  latches: number;
  /** The scan cells around black boxes, without their multiplexers. */
  flipFlops: number;
}

/** Counts what `cutVerilog` adds to the netlist for these segments, which default to one of all flip-flops. */
export function scanAdditions(
  circuit: Circuit,
  segments: readonly (readonly number[])[] = [[...circuit.flipFlops.keys()]],
): ScanAdditions {
  const links = segments.flatMap((segment) => linkSegment(circuit, segment));
  const forced = pinsForcedInShift(circuit, links).map(
    ({ cell, control }) => `${inputNet(cell, control.pin)} ${control.active}`,
  );
  const additions = {
    multiplexers: links.filter((link) => !link.wired).length,
    gates: new Set(forced).size + countInverters(circuit, links) + Math.min(links.length, 1),
    xors: 0,
    latches: links.filter((link) => link.lockUp).length,
    flipFlops: 0,
  };
  countRepairs(circuit, additions);
  return additions;
}

/** Counts what `cutVerilog` adds for a test-only clear of these flip-flops: one gate where scan has a multiplexer. */
export function clearAdditions(circuit: Circuit, cleared: readonly number[]): ScanAdditions {
  const links = cleared.flatMap((index) => linkSegment(circuit, [index]));
  const additions = scanAdditions(
    circuit,
    cleared.map((index) => [index]),
  );
  return {
    ...additions,
    multiplexers: additions.multiplexers - links.length,
    gates: additions.gates + links.length - countInverters(circuit, links),
  };
}

function countInverters(circuit: Circuit, links: ScanLink[]): number {
  const taps = links.flatMap(({ flipFlop }) => {
    const cell = cellOf(circuit, flipFlop);
    const access = cell && scanAccessOf(cell.type);
    return access ? [access.input, access.output] : [];
  });
  return taps.filter((tap) => tap.inverted).length;
}

function countRepairs(circuit: Circuit, additions: ScanAdditions): void {
  const overrides = new Map(circuit.overrides.map((override) => [override.net, override]));
  circuit.roles.forEach((role, net) => {
    if (role !== Role.Repair) {
      return;
    }
    const driver: Driver = circuit.drivers[net];
    const fanins = faninsOf(circuit, net);
    const override = overrides.get(net);
    if (driver === Driver.FlipFlop) {
      additions.flipFlops++;
    } else if (driver === Driver.Xor) {
      additions.xors += fanins.length - 1;
    } else if (!override || (fanins.length === 0 && !override.clock)) {
      additions.gates++;
    } else if (fanins[0] === override.normal) {
      additions.xors++;
    } else {
      additions.multiplexers++;
      additions.gates += driver === Driver.Buf || driver === Driver.Zero ? 0 : 1;
    }
  });
}
