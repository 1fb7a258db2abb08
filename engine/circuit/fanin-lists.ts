import { IntList } from '../math/int-list.js';

/** The inputs of each net's driver, while they may still change. All stand in one array of numbers. */
export class FaninLists {
  private readonly starts = new IntList();
  private readonly counts = new IntList();
  private readonly nets = new IntList();

  /** Makes room for the next net, which has no inputs yet. */
  addNet(): void {
    this.starts.push(0);
    this.counts.push(0);
  }

  count(net: number): number {
    return this.counts.values[net];
  }

  at(net: number, pin: number): number {
    return this.nets.values[this.starts.values[net] + pin];
  }

  /** A copy. */
  of(net: number): number[] {
    const fanins = new Array<number>(this.count(net));
    for (let pin = 0; pin < fanins.length; pin++) {
      fanins[pin] = this.at(net, pin);
    }
    return fanins;
  }

  set(net: number, fanins: ArrayLike<number>): void {
    this.starts.values[net] = this.nets.length;
    this.counts.values[net] = fanins.length;
    for (let pin = 0; pin < fanins.length; pin++) {
      this.nets.push(fanins[pin]);
    }
  }

  replace(net: number, pin: number, fanin: number): void {
    this.nets.values[this.starts.values[net] + pin] = fanin;
  }
}
