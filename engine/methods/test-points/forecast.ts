import { heldCube } from '../../atpg/cube.js';
import type { Bit, TestPoint } from '../../circuit/circuit.js';
import { controllableNets } from '../../circuit/test-points.js';
import type { FaultSites } from '../../faults/fault-sites.js';
import { sitesOf } from '../../faults/fault-sites.js';
import type { Network } from '../../sim/network.js';
import { networkOf } from '../../sim/network.js';
import type { NodePoint } from './probabilities.js';
import { Probabilities } from './probabilities.js';
import type { Trial } from './trial.js';

/** A net is worth controlling if one value is rarer than this, and worth observing if it is seen less often. */
const RARE_VALUE = 0.2;
const RARELY_SEEN = 0.02;
/** A fault that takes more than this share of the test could be lost to a control point. */
const LATE = 1 / 64;
/** What halving the patterns that a fault needs is worth, in faults, while it stays out of reach. */
const PROGRESS = 0.02;

/** Estimates how many more faults one further point would bring, from COP scaled to what a trial has shown. */
export class Forecast {
  private readonly network: Network;
  private readonly sites: FaultSites;
  private readonly now: Probabilities;
  private readonly withPoint: Probabilities;
  private readonly netOf: ArrayLike<number>;
  /** The faults that a point could win or lose, and how often the test is expected to detect each. */
  private readonly watched: { fault: number; hits: number; chance: number }[] = [];

  /** `hopeless` marks the faults that need not be won. */
  constructor(
    private readonly trial: Trial,
    hopeless: Uint8Array,
  ) {
    const { circuit, faults, firstDetected, patterns } = trial;
    this.network = networkOf(circuit);
    this.sites = sitesOf(circuit, faults);
    this.now = new Probabilities(this.network, heldCube(circuit));
    this.withPoint = new Probabilities(this.network, heldCube(circuit));
    this.netOf = circuit.testPoints?.netOf ?? [...circuit.drivers.keys()];
    firstDetected.forEach((first, fault) => {
      const chance = this.now.detection(this.sites, fault);
      if (chance > 0 && (first === 0 ? !hopeless[fault] : first > LATE * patterns)) {
        this.watched.push({ fault, chance, hits: first === 0 ? Math.min(0.5, chance * patterns) : patterns / first });
      }
    });
  }

  /** The points that could help, on nets of the original circuit. */
  candidates(): TestPoint[] {
    const { circuit, points } = this.trial;
    const original = circuit.testPoints?.original ?? circuit;
    const controllable = controllableNets(original);
    points.forEach(({ net, forces }) => {
      if (forces !== undefined) {
        controllable[net] = 0;
      }
    });
    return [...original.drivers.keys()].flatMap((net): TestPoint[] => {
      const literal = this.network.literalOf[this.netOf[net]];
      if (original.internal[net] || !this.network.ownsNode[this.netOf[net]]) {
        return [];
      }
      const rare = ([0, 1] as Bit[]).filter((value) => this.now.truth[literal ^ value ^ 1] < RARE_VALUE);
      const controls = controllable[net] ? rare.map((forces) => ({ net, forces })) : [];
      return this.now.seen[literal >> 1] < RARELY_SEEN ? [{ net }, ...controls] : controls;
    });
  }

  gain({ net, forces }: TestPoint): number {
    const { sites, withPoint } = this;
    const literal = this.network.literalOf[this.netOf[net]];
    const point: NodePoint = {
      node: literal >> 1,
      forces: forces === undefined ? undefined : ((forces ^ (literal & 1)) as Bit),
    };
    withPoint.update(point);
    let gain = 0;
    for (const { fault, hits, chance } of this.watched) {
      // A fault on the net itself lies before the control gate, which cannot excite it.
      const isBefore =
        forces !== undefined && sites.node[fault] === point.node && sites.activation[fault] >> 1 === point.node;
      const factor = isBefore ? 0.5 : withPoint.detection(sites, fault) / chance;
      gain += factor === 1 ? 0 : worth(hits * factor) - worth(hits);
    }
    return gain;
  }
}

function worth(hits: number): number {
  return 1 - Math.exp(-hits) + PROGRESS * Math.min(0, Math.log2(hits));
}
