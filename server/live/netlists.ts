import { setImmediate } from 'node:timers/promises';
import type { CutPlan } from '../../engine/circuit/cut-plan.js';
import { InputError } from '../../engine/circuit/problem.js';
import { fingerprint } from '../../engine/flow/plan.js';
import type { Cut } from '../../language/generated/ast.js';
import { resolvePath } from '../../language/places.js';
import { sizeOf } from '../host/stamp.js';
import type { JobClient } from './job-client.js';
import { NetlistIndex } from './netlist-index.js';

/** In bytes. A smaller netlist is read so soon that a question may wait for it. */
const LARGE_FILE = 2 ** 20;

interface Entry {
  cut: CutPlan;
  index?: Promise<NetlistIndex | undefined>;
}

/** The circuits of the open specs, kept on the server's own thread so that a hover waits for no simulation. */
export class Netlists {
  private entries = new Map<string, Entry>();

  constructor(private readonly jobs: JobClient) {}

  /** Works in half-typed text too: it takes the block as it last made sense, or else the netlist alone. */
  async ofBlock(block: Cut): Promise<NetlistIndex | undefined> {
    if (!block.netlist) {
      return undefined;
    }
    const netlist = resolvePath(block.netlist);
    const known = [...this.entries.values()].find(
      ({ cut }) => cut.name === block.name && cut.netlist.path === netlist.path,
    );
    const bare: CutPlan = { name: '', at: netlist.at, netlist, clocks: [], resets: [] };
    return (known && (await this.load(known))) ?? this.load(this.entryOf(bare));
  }

  /** As `ofBlock`, but it does not wait while a large netlist is read. */
  async atOnce(block: Cut): Promise<NetlistIndex | 'loading' | undefined> {
    const index = this.ofBlock(block);
    const isLarge = block.netlist && sizeOf(resolvePath(block.netlist).path) > LARGE_FILE;
    return isLarge ? Promise.race([index, setImmediate('loading' as const)]) : index;
  }

  keepOnly(cuts: CutPlan[]): void {
    this.entries = new Map(cuts.map((cut) => [fingerprint(cut), this.entryOf(cut)]));
  }

  /** Fetches the circuits now, ahead of the first question. */
  prepare(): void {
    this.entries.forEach((entry) => void this.load(entry));
  }

  outdate(): void {
    this.entries.forEach((entry) => (entry.index = undefined));
  }

  private entryOf(cut: CutPlan): Entry {
    const entry = this.entries.get(fingerprint(cut)) ?? { cut };
    this.entries.set(fingerprint(cut), entry);
    return entry;
  }

  /** What is wrong with a netlist is the check's to report. After any other failure the next question tries again. */
  private load(entry: Entry): Promise<NetlistIndex | undefined> {
    entry.index ??= this.jobs.run('circuit', entry.cut).then(
      (circuit) => new NetlistIndex(circuit),
      (error) => {
        entry.index = error instanceof InputError ? entry.index : undefined;
        return undefined;
      },
    );
    return entry.index;
  }
}
