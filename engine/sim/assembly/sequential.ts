// What both sequential fault simulators share: where the sinks stand, a queue of nodes, and a list that undoes changes.
import { railsOf } from './rails';

export class NodeValue {
  one: v128;
  zero: v128;
  node: u32;
}

export const VALUE_BYTES: usize = 48;

export let queue: usize = 0;
export let undoList: usize = 0;
/** The last nodes are sinks: one for each output, then one for what each flip-flop stores. */
export let firstSink: u32 = 0;
export let firstStore: u32 = 0;
export let firstFlipFlop: u32 = 0;
/** For each output, the first pattern at which it is observed. For each flip-flop, whether a reset clears it. */
export let sinkRules: usize = 0;

export function attachSequential(
  nodeSet: usize,
  values: usize,
  rules: usize,
  sinks: u32,
  stores: u32,
  state: u32,
): void {
  queue = nodeSet;
  undoList = values;
  sinkRules = rules;
  firstSink = sinks;
  firstStore = stores;
  firstFlipFlop = state;
}

/** Backwards, because a node may have changed more than once. */
export function restore(undoEnd: usize): void {
  for (let at = undoEnd; at > undoList;) {
    at -= VALUE_BYTES;
    const rails = railsOf(valueAt(at).node);
    rails.one = valueAt(at).one;
    rails.zero = valueAt(at).zero;
  }
}

export function valueAt(address: usize): NodeValue {
  return changetype<NodeValue>(address);
}

export function writeValue(address: usize, node: u32, one: v128, zero: v128): void {
  valueAt(address).one = one;
  valueAt(address).zero = zero;
  valueAt(address).node = node;
}
