import type { Circuit } from '../circuit/circuit.js';
import type { FaultSites } from '../faults/fault-sites.js';
import { sitesOf } from '../faults/fault-sites.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Pace } from '../sim/pace.js';
import { UNHURRIED } from '../sim/pace.js';
import type { Cube } from './cube.js';
import { heldCube } from './cube.js';
import { CubeBuilder } from './cube-builder.js';
import { CubeSimulator } from './cube-simulator.js';
import type { Outcome } from './podem.js';
import { hiddenByRepairs } from './repaired-faults.js';
import type { Target } from './target.js';
import { targetOf } from './target.js';

export interface SearchOptions {
  /** The SAT conflicts after which a fault is given up as aborted. */
  conflicts?: number;
  /** The steps of search after which all faults that are left are given up. There is no limit by default. */
  mostWork?: number;
  pace?: Pace;
}

export const DEFAULT_CONFLICTS = 50_000;

/** What the stages of test generation share. */
export class Workbench {
  readonly builder: CubeBuilder;
  readonly simulator: CubeSimulator;
  readonly held: Cube;
  readonly pace: Pace;
  readonly isHiddenByRepair: (fault: number) => boolean;
  private readonly conflicts: number;
  private readonly mostWork: number;
  private readonly sites: FaultSites;
  private readonly targets: (Target | undefined)[];

  constructor(
    readonly circuit: Circuit,
    readonly faults: FaultList,
    { conflicts = DEFAULT_CONFLICTS, mostWork = Infinity, pace = UNHURRIED }: SearchOptions,
  ) {
    this.sites = sitesOf(circuit, faults);
    this.builder = new CubeBuilder(this.sites.network);
    this.simulator = new CubeSimulator(circuit, faults);
    this.held = heldCube(circuit, this.sites.network.inputs);
    this.pace = pace;
    this.isHiddenByRepair = hiddenByRepairs(circuit, faults);
    this.conflicts = conflicts;
    this.mostWork = mostWork;
    this.targets = new Array<Target | undefined>(faults.count);
  }

  targetOf(fault: number): Target {
    return (this.targets[fault] ??= targetOf(this.sites, fault));
  }

  /** Starts the builder on `cube`, and searches with full effort for bits that make it detect the fault. */
  async search(cube: Cube, fault: number): Promise<Outcome> {
    const { builder, pace } = this;
    if (builder.work > this.mostWork) {
      return 'aborted';
    }
    await pace.breathe();
    builder.start(cube);
    const outcome = builder.extend(this.targetOf(fault));
    return outcome === 'aborted' ? builder.extendBySat(this.targetOf(fault), this.conflicts, pace) : outcome;
  }
}
