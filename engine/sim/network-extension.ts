import type { Network } from './network.js';
import { FALSE, TRUE, withReaders } from './network.js';

/** Builds a network node by node. Nodes are only ever added, so every literal stays valid. */
export class NetworkExtension {
  private readonly left: number[];
  private readonly right: number[];
  private readonly isXor: number[];

  constructor(base: Pick<Network, 'left' | 'right' | 'isXor'>) {
    this.left = [...base.left];
    this.right = [...base.right];
    this.isXor = [...base.isXor];
  }

  static withInputs(inputs: number): NetworkExtension {
    const none = new Int32Array(1 + inputs);
    return new NetworkExtension({ left: none, right: none, isXor: new Uint8Array(1 + inputs) });
  }

  /** Adds a copy of a network whose inputs follow the `sources`, and returns what turns its literals into the copy's. */
  copy(network: Network, sources: number[]): (literal: number) => number {
    const offset = 2 * (this.left.length - 1);
    const moved = (literal: number): number => (literal > TRUE ? literal + offset : literal);
    sources.forEach((source) => this.add(source, TRUE, 0));
    for (let node = network.inputs + 1; node < network.size; node++) {
      this.add(moved(network.left[node]), moved(network.right[node]), network.isXor[node]);
    }
    return moved;
  }

  and(...literals: number[]): number {
    const needed = literals.filter((literal) => literal !== TRUE);
    return needed.length === 0 ? TRUE : needed.reduce((left, right) => this.add(left, right, 0));
  }

  or(...literals: number[]): number {
    return this.and(...literals.map((literal) => literal ^ 1)) ^ 1;
  }

  xor(left: number, right: number): number {
    return left === right ? FALSE : this.add(left, right, 1);
  }

  /** `ties` says how the nodes stand to the circuit. */
  build(ties: Pick<Network, 'inputs' | 'outputs' | 'literalOf' | 'ownsNode' | 'entryOf'>): Network {
    const { inputs, outputs, literalOf, ownsNode, entryOf } = ties;
    const nodes = {
      left: Int32Array.from(this.left),
      right: Int32Array.from(this.right),
      isXor: Uint8Array.from(this.isXor),
    };
    return withReaders({ ...nodes, inputs, outputs, literalOf, ownsNode, entryOf });
  }

  private add(left: number, right: number, isXor: number): number {
    this.right.push(right);
    this.isXor.push(isXor);
    return 2 * (this.left.push(left) - 1);
  }
}
