import type { Circuit } from '../circuit/circuit.js';
import { countLoads, Driver, netCount, patternInputs, patternOutputs } from '../circuit/circuit.js';

/**
 * A circuit's logic as two-input AND and XOR nodes, the form that simulation and test generation work on.
 *
 * Node 0 is the constant 0, nodes 1 to `inputs` are the `patternInputs`, and a node's inputs have lower numbers than
 * the node. A literal is twice a node's number, plus 1 if it is inverted. Inverters and buffers thus vanish, but for
 * those that split a net's sinks into groups: a fault on one of these needs a node to act on.
 */
export interface Network {
  size: number;
  inputs: number;
  /** The literals that each node combines. */
  left: Int32Array;
  right: Int32Array;
  isXor: Uint8Array;
  /** The literal of each of the `patternOutputs`, and 1 for each node among them. */
  outputs: Int32Array;
  observed: Uint8Array;
  /** The nodes that read `node`, in rising order, are `fanouts[fanoutStart[node]]` up to `fanoutStart[node + 1]`. */
  fanoutStart: Int32Array;
  fanouts: Int32Array;
  /** The literal that each net of the circuit equals. */
  literalOf: Int32Array;
  /** 1 for a net that feeds all its node's readers, so that a fault on the net is a fault on the node. */
  ownsNode: Uint8Array;
  /** Where each gate pin enters: twice the node, plus 1 on its right. `ABSORBED` if the gate has vanished. */
  entryOf: Int32Array;
}

export const FALSE = 0;
export const TRUE = 1;
export const ABSORBED = -1;

const networks = new WeakMap<Circuit, Network>();

export function networkOf(circuit: Circuit): Network {
  let network = networks.get(circuit);
  if (!network) {
    network = new NetworkBuilder(circuit).build();
    networks.set(circuit, network);
  }
  return network;
}

/** Completes a network with what follows from its nodes. */
export function withReaders(nodes: Omit<Network, 'size' | 'observed' | 'fanoutStart' | 'fanouts'>): Network {
  const size = nodes.left.length;
  const observed = new Uint8Array(size);
  nodes.outputs.forEach((literal) => (observed[literal >> 1] = 1));
  return { ...nodes, size, observed, ...listFanouts(nodes.left, nodes.right) };
}

/** A stem ends a fan-out-free region: it is observed, or has other than one reader. */
export function isStem({ observed, fanoutStart }: Network, node: number): boolean {
  return observed[node] === 1 || fanoutStart[node + 1] - fanoutStart[node] !== 1;
}

/** The literal that must be true for a change on one input of `node` to pass. `entry` is as in `entryOf`. */
export function sideInput({ isXor, left, right }: Network, entry: number): number {
  const node = entry >> 1;
  if (isXor[node]) {
    return TRUE;
  }
  return entry & 1 ? left[node] : right[node];
}

/** The same for the one reader of a node that is no stem. */
export function sideOfReader(network: Network, node: number): number {
  const reader = network.fanouts[network.fanoutStart[node]];
  return sideInput(network, 2 * reader + Number(network.right[reader] >> 1 === node));
}

class NetworkBuilder {
  private size = 1;
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  private readonly isXor: Uint8Array;
  private readonly literalOf: Int32Array;
  private readonly ownsNode: Uint8Array;
  private readonly entryOf: Int32Array;
  private readonly loads: Int32Array;

  constructor(private readonly circuit: Circuit) {
    const nets = netCount(circuit);
    const mostNodes = 1 + nets + circuit.fanins.length;
    this.left = new Int32Array(mostNodes);
    this.right = new Int32Array(mostNodes);
    this.isXor = new Uint8Array(mostNodes);
    this.literalOf = new Int32Array(nets);
    this.ownsNode = new Uint8Array(nets);
    this.entryOf = new Int32Array(circuit.fanins.length).fill(ABSORBED);
    this.loads = countLoads(circuit);
  }

  build(): Network {
    const { circuit, literalOf, ownsNode, entryOf } = this;
    const inputs = patternInputs(circuit);
    for (const net of inputs) {
      this.own(net, 2 * this.size++);
    }
    for (let net = 0; net < literalOf.length; net++) {
      if (circuit.drivers[net] >= Driver.Zero) {
        this.addGate(net);
      }
    }
    const { size } = this;
    const [left, right, isXor] = [this.left.slice(0, size), this.right.slice(0, size), this.isXor.slice(0, size)];
    const outputs = Int32Array.from(patternOutputs(circuit), (net) => literalOf[net]);
    return withReaders({ inputs: inputs.length, left, right, isXor, outputs, literalOf, ownsNode, entryOf });
  }

  private addGate(net: number): void {
    const driver: Driver = this.circuit.drivers[net];
    const firstPin = this.circuit.faninStart[net];
    const pins = this.circuit.faninStart[net + 1] - firstPin;
    const inverts = Number(
      driver === Driver.Not || driver === Driver.Nand || driver === Driver.Nor || driver === Driver.Xnor,
    );
    if (pins === 0) {
      this.own(net, this.addNode(driver === Driver.One ? TRUE : FALSE, TRUE, false));
    } else if (pins === 1) {
      this.addBuffer(net, firstPin, inverts);
    } else {
      // By De Morgan's law, an OR is an AND with its inputs and output inverted.
      const isOr = Number(driver === Driver.Or || driver === Driver.Nor);
      const isXor = driver === Driver.Xor || driver === Driver.Xnor;
      this.own(net, this.addTree(firstPin, pins, isOr, isXor) ^ isOr ^ inverts);
    }
  }

  private addBuffer(net: number, pin: number, inverts: number): void {
    const source = this.circuit.fanins[pin];
    const literal = this.literalOf[source] ^ inverts;
    if (this.ownsNode[source] && this.loads[source] === 1) {
      this.own(net, literal);
    } else if (this.loads[net] <= 1) {
      this.literalOf[net] = literal;
    } else {
      this.own(net, this.addNode(literal, TRUE, false));
      this.entryOf[pin] = this.literalOf[net];
    }
  }

  private addTree(firstPin: number, pins: number, inverts: number, isXor: boolean): number {
    if (pins === 1) {
      return this.literalOf[this.circuit.fanins[firstPin]] ^ inverts;
    }
    const onRight = pins >> 1;
    const onLeft = pins - onRight;
    const left = this.addTree(firstPin, onLeft, inverts, isXor);
    const right = this.addTree(firstPin + onLeft, onRight, inverts, isXor);
    const literal = this.addNode(left, right, isXor);
    if (onLeft === 1) {
      this.entryOf[firstPin] = literal;
    }
    if (onRight === 1) {
      this.entryOf[firstPin + onLeft] = literal + 1;
    }
    return literal;
  }

  private addNode(left: number, right: number, isXor: boolean): number {
    this.left[this.size] = left;
    this.right[this.size] = right;
    this.isXor[this.size] = Number(isXor);
    return 2 * this.size++;
  }

  private own(net: number, literal: number): void {
    this.literalOf[net] = literal;
    this.ownsNode[net] = 1;
  }
}

/** The constant never changes, so its readers are left out. */
function listFanouts(left: Int32Array, right: Int32Array): Pick<Network, 'fanoutStart' | 'fanouts'> {
  const size = left.length;
  const fanoutStart = new Int32Array(size + 1);
  for (let node = 0; node < size; node++) {
    fanoutStart[left[node] >> 1]++;
    fanoutStart[right[node] >> 1]++;
  }
  fanoutStart[0] = 0;
  for (let node = 1; node <= size; node++) {
    fanoutStart[node] += fanoutStart[node - 1];
  }
  const fanouts = new Int32Array(fanoutStart[size]);
  for (let node = size - 1; node > 0; node--) {
    if (left[node] > TRUE) {
      fanouts[--fanoutStart[left[node] >> 1]] = node;
    }
    if (right[node] > TRUE) {
      fanouts[--fanoutStart[right[node] >> 1]] = node;
    }
  }
  return { fanoutStart, fanouts };
}
