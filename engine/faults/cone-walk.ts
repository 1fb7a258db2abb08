import type { Circuit } from '../circuit/circuit.js';
import { netCount, readersOf } from '../circuit/circuit.js';
import { lowestOne } from '../math/bits.js';
import type { Line } from '../sim/line.js';
import { gateOfPin, isPin, STEM } from '../sim/line.js';

/** Visits the nets that a change on some lines can reach, each after its inputs. */
export class ConeWalk {
  private readonly readers: number[][];
  /** One bit for each net that is still to be visited. */
  private readonly waiting: Int32Array;
  private last = 0;

  constructor(private readonly circuit: Circuit) {
    this.readers = readersOf(circuit);
    this.waiting = new Int32Array((netCount(circuit) >> 5) + 1);
  }

  /** `visit` says whether the net has changed, so that its readers are to be visited too. */
  from(lines: Line[], visit: (net: number) => boolean): void {
    const { circuit, waiting } = this;
    const starts = lines.flatMap(({ net, sink }) => {
      if (sink === STEM) {
        return net;
      }
      return isPin(circuit, sink) ? gateOfPin(circuit, sink) : [];
    });
    this.last = 0;
    starts.forEach((net) => this.add(net));
    for (let word = Math.min(this.last, ...starts) >> 5; word <= this.last >> 5; word++) {
      while (waiting[word] !== 0) {
        const net = 32 * word + lowestOne(waiting[word]);
        waiting[word] &= waiting[word] - 1;
        if (visit(net)) {
          this.readers[net].forEach((reader) => this.add(reader));
        }
      }
    }
  }

  private add(net: number): void {
    this.waiting[net >> 5] |= 1 << net;
    this.last = Math.max(this.last, net);
  }
}
