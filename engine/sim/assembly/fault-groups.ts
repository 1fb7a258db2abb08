// One clock of up to 128 faulty circuits, each in a lane. The rails hold the good circuit in every lane, and a group
// computes only the nodes that differ from it, then puts them back.
import { addNode } from './node-set';
import { compute, computeFaulty, INJECTION_BYTES, injectionAt, railNodeAt, railNodes, Rails, railsOf } from './rails';
import { setWord, wordAt } from './row';

class Group {
  /** The lanes whose faults are still undetected. The others hold anything. */
  alive: v128;
  injections: usize;
  /** The flip-flops that differ from the good circuit's in some lane. */
  differences: usize;
  differencesEnd: usize;
  /** The address of a word for each lane, which takes the pattern that detects its fault. */
  detections: usize;
  /** The cleared flip-flops that faults leave unknown on a reset. */
  spoiled: usize;
  spoiledEnd: usize;
}

class NodeValue {
  one: v128;
  zero: v128;
  node: u32;
}

const GROUP_BYTES: usize = 48;
const VALUE_BYTES: usize = 48;

let queue: usize = 0;
let undoList: usize = 0;
/** The last nodes are sinks: one for each output, then one for what each flip-flop stores. */
let firstSink: u32 = 0;
let firstStore: u32 = 0;
let firstFlipFlop: u32 = 0;
/** For each output, the first pattern at which it is observed. For each flip-flop, whether a reset clears it. */
let sinkRules: usize = 0;

export function attachGroups(nodeSet: usize, values: usize, rules: usize, sinks: u32, stores: u32, state: u32): void {
  queue = nodeSet;
  undoList = values;
  sinkRules = rules;
  firstSink = sinks;
  firstStore = stores;
  firstFlipFlop = state;
}

/** `pattern` counts from 1. It is 0 on a reset, which forgets the state and observes nothing. */
export function clockGroups(groups: usize, count: u32, pattern: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const group = changetype<Group>(groups + index * GROUP_BYTES);
    if (v128.any_true(group.alive)) {
      restore(propagate(group, pattern, start(group, pattern)));
    }
  }
}

/** Puts in the faulty state and queues the faults' nodes. Returns the end of the undo list. */
function start(group: Group, pattern: u32): usize {
  let undo = undoList;
  const end = pattern === 0 ? group.differences : group.differencesEnd;
  for (let at = group.differences; at < end; at += VALUE_BYTES) {
    const node = valueAt(at).node;
    const rails = railsOf(node);
    writeValue(undo, node, rails.one, rails.zero);
    undo += VALUE_BYTES;
    rails.one = valueAt(at).one;
    rails.zero = valueAt(at).zero;
    queueReaders(node);
  }
  const kept = pattern === 0 ? group.spoiledEnd - group.spoiled : 0;
  for (let offset: usize = 0; offset < kept; offset += VALUE_BYTES) {
    const value = valueAt(group.spoiled + offset);
    writeValue(group.differences + offset, value.node, value.one, value.zero);
  }
  group.differencesEnd = group.differences + kept;
  for (let at = group.injections; injectionAt(at).node < railNodes; at += INJECTION_BYTES) {
    addNode(queue, injectionAt(at).node);
  }
  return undo;
}

function propagate(group: Group, pattern: u32, undoStart: usize): usize {
  let undo = undoStart;
  let injection = group.injections;
  for (let first: u32 = 0; first < railNodes; first += 64) {
    const word = queue + (first >> 3);
    for (let bits = load<u64>(word); bits !== 0; bits = load<u64>(word)) {
      store<u64>(word, bits & (bits - 1));
      const node = first + u32(ctz(bits));
      const rails = railsOf(node);
      const one = rails.one;
      const zero = rails.zero;
      if (node === injectionAt(injection).node) {
        computeFaulty(railNodeAt(node), injectionAt(injection), rails);
        injection += INJECTION_BYTES;
      } else {
        compute(railNodeAt(node), rails);
      }
      const changed = v128.or(v128.xor(rails.one, one), v128.xor(rails.zero, zero));
      if (!v128.any_true(v128.and(changed, group.alive))) {
        rails.one = one;
        rails.zero = zero;
        continue;
      }
      writeValue(undo, node, one, zero);
      undo += VALUE_BYTES;
      if (node < firstSink) {
        queueReaders(node);
      } else if (node >= firstStore) {
        keepDifference(group, node, pattern, rails);
      } else if (pattern >= wordAt(sinkRules, node - firstSink)) {
        drop(group, pattern, v128.or(v128.and(one, rails.zero), v128.and(zero, rails.one)));
      }
    }
  }
  return undo;
}

function keepDifference(group: Group, sink: u32, pattern: u32, rails: Rails): void {
  if (pattern !== 0 || !wordAt(sinkRules, sink - firstSink)) {
    writeValue(group.differencesEnd, sink - firstStore + firstFlipFlop, rails.one, rails.zero);
    group.differencesEnd += VALUE_BYTES;
  }
}

function drop(group: Group, pattern: u32, wrong: v128): void {
  const lanes = v128.and(wrong, group.alive);
  group.alive = v128.andnot(group.alive, lanes);
  record(group.detections, 0, i64x2.extract_lane(lanes, 0), pattern);
  record(group.detections, 64, i64x2.extract_lane(lanes, 1), pattern);
}

function record(detections: usize, firstLane: u32, lanes: u64, pattern: u32): void {
  for (let left = lanes; left !== 0; left &= left - 1) {
    setWord(detections, firstLane + u32(ctz(left)), pattern);
  }
}

function queueReaders(node: u32): void {
  const end = railNodeAt(node + 1).readers;
  for (let at = railNodeAt(node).readers; at < end; at += 4) {
    addNode(queue, load<u32>(at));
  }
}

/** Backwards, because a flip-flop with a fault on it is changed twice. */
function restore(undoEnd: usize): void {
  for (let at = undoEnd; at > undoList;) {
    at -= VALUE_BYTES;
    const rails = railsOf(valueAt(at).node);
    rails.one = valueAt(at).one;
    rails.zero = valueAt(at).zero;
  }
}

function valueAt(address: usize): NodeValue {
  return changetype<NodeValue>(address);
}

function writeValue(address: usize, node: u32, one: v128, zero: v128): void {
  valueAt(address).one = one;
  valueAt(address).zero = zero;
  valueAt(address).node = node;
}
