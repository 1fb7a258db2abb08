import type { Bit, Circuit } from '../circuit/circuit.js';
import { netCount, patternInputs, patternOutputs } from '../circuit/circuit.js';
import { AT_OUTPUT } from '../faults/fault-sites.js';
import type { Detection, Path } from '../faults/path-delay.js';
import { PathConditions } from '../faults/path-delay.js';
import { gateOfPin } from '../sim/line.js';
import type { Pace } from '../sim/pace.js';
import type { ScanLayout } from '../sim/stimulus.js';
import { heldCube } from './cube.js';
import { CubeBuilder } from './cube-builder.js';
import type { Outcome } from './podem.js';

export interface PathRequest {
  layout: ScanLayout;
  detection: Detection;
  /** How many testable paths are wanted. A rise and a fall on the same gates are two. */
  count: number;
  pace: Pace;
}

export interface LongestPaths {
  /** Longest first, by the gates that they pass. */
  testable: Path[];
  /** Proved to have no test. With the aborted ones, they account for every path longer than the last testable one. */
  untestable: Path[];
  aborted: Path[];
  /** The search ran out of effort before it had enough paths or had seen them all. */
  gaveUp: boolean;
}

const CONFLICTS = 5000;
const MOST_WORK = 400e6;

/**
 * Grows paths from their sources, always the one that can still become longest. A beginning that has no test is
 * dropped with all the paths that share it, which is how the few testable paths among very many are reached.
 */
export async function findLongestPaths(circuit: Circuit, request: PathRequest): Promise<LongestPaths> {
  const { layout, detection, count, pace } = request;
  const conditions = new PathConditions(circuit, layout, detection);
  const builder = new CubeBuilder(conditions.network());
  const held = heldCube(circuit, builder.network.inputs);
  builder.start(held);
  const frontier = new Frontier(circuit);
  const found: LongestPaths = { testable: [], untestable: [], aborted: [], gaveUp: false };

  async function search(path: Path): Promise<Outcome> {
    await pace.breathe();
    const target = { required: conditions.required(path), stem: AT_OUTPUT };
    // The last test that was found is often one of this path's beginning, and nearly a test of the path.
    if (builder.extend(target) === 'found') {
      return 'found';
    }
    builder.start(held);
    const outcome = builder.extend(target);
    return outcome === 'aborted' ? builder.extendBySat(target, CONFLICTS, pace) : outcome;
  }

  for (let path = frontier.take(); path && found.testable.length < count; path = frontier.take()) {
    if (builder.work > MOST_WORK) {
      return { ...found, gaveUp: true };
    }
    pace.report('Looking for the longest testable paths', found.testable.length / count);
    const outcome = await search(path);
    if (outcome === 'impossible') {
      found.untestable.push(path);
    } else if (path.output === undefined) {
      frontier.branch(path);
    } else if (outcome === 'found') {
      found.testable.push(path);
    } else {
      found.aborted.push(path);
    }
  }
  return found;
}

/** A way on from a net: into a gate's pin, or to an output. */
type Step = { pin: number; gate: number } | { output: number };

/** The paths that are still to be looked at. Each is complete, or ends at a net from which several ways lead on. */
class Frontier {
  private readonly steps: Step[][];
  /** The most gates between each net and an output. */
  private readonly remaining: Int32Array;
  /** By the length that they can reach. */
  private readonly waiting: Path[][] = [];

  constructor(private readonly circuit: Circuit) {
    this.steps = Array.from({ length: netCount(circuit) }, (): Step[] => []);
    this.remaining = new Int32Array(netCount(circuit));
    patternOutputs(circuit).forEach((net, output) => this.steps[net].push({ output }));
    for (let gate = netCount(circuit) - 1; gate >= 0; gate--) {
      if (this.steps[gate].length === 0) {
        continue;
      }
      for (let pin = circuit.faninStart[gate]; pin < circuit.faninStart[gate + 1]; pin++) {
        const net = circuit.fanins[pin];
        this.steps[net].push({ pin, gate });
        this.remaining[net] = Math.max(this.remaining[net], this.remaining[gate] + 1 - circuit.internal[gate]);
      }
    }
    const sources = patternInputs(circuit).filter((net) => !circuit.held.has(net) && this.steps[net].length > 0);
    for (const source of sources.reverse()) {
      ([1, 0] as Bit[]).forEach((from) => this.add({ source, from, pins: [] }));
    }
  }

  take(): Path | undefined {
    return this.waiting.findLast((paths) => paths?.length > 0)?.pop();
  }

  branch(path: Path): void {
    this.steps[this.endOf(path)].forEach((step) => this.add(taking(path, step)));
  }

  private add(start: Path): void {
    const { circuit, steps } = this;
    let path = start;
    while (path.output === undefined && steps[this.endOf(path)].length === 1) {
      path = taking(path, steps[this.endOf(path)][0]);
    }
    const gates = path.pins.filter((pin) => !circuit.internal[gateOfPin(circuit, pin)]).length;
    const reach = gates + (path.output === undefined ? this.remaining[this.endOf(path)] : 0);
    (this.waiting[reach] ??= []).push(path);
  }

  private endOf({ source, pins }: Path): number {
    return pins.length === 0 ? source : gateOfPin(this.circuit, pins[pins.length - 1]);
  }
}

function taking(path: Path, step: Step): Path {
  return 'output' in step ? { ...path, output: step.output } : { ...path, pins: [...path.pins, step.pin] };
}
