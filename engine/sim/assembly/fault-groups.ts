// One clock of up to 128 faulty circuits, each in a lane. The rails hold the good circuit in every lane, and a group
// computes only the nodes that differ from it, then puts them back.
import { addNode } from './node-set';
import {
  compute,
  computeFaulty,
  INJECTION_BYTES,
  injectionAt,
  railNodeAt,
  railNodes,
  Rails,
  railsOf,
  settleRails,
} from './rails';
import { setWord, wordAt } from './row';
import {
  firstFlipFlop,
  firstSink,
  firstStore,
  queue,
  restore,
  sinkRules,
  undoList,
  VALUE_BYTES,
  valueAt,
  writeValue,
} from './sequential';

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
  /** How many nodes it changed when they were last counted, and whether that is too many. */
  changes: u32;
  isBusy: bool;
}

const GROUP_BYTES: usize = 48;

/** A group that changes more than one node in so many is faster computed in full. */
const BUSY_SHARE: u32 = 8;

/**
 * `pattern` counts from 1. It is 0 on a reset, which forgets the state and observes nothing. Afterwards only the inputs,
 * flip-flops and sinks are sure to hold the good circuit.
 */
export function clockGroups(groups: usize, count: u32, pattern: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const group = changetype<Group>(groups + index * GROUP_BYTES);
    group.isBusy = group.changes * BUSY_SHARE > railNodes;
    if (!group.isBusy && v128.any_true(group.alive)) {
      clockChanges(group, pattern);
    }
  }
  for (let index: u32 = 0; index < count; index++) {
    const group = changetype<Group>(groups + index * GROUP_BYTES);
    if (group.isBusy && v128.any_true(group.alive)) {
      clockInFull(group, pattern);
    }
  }
}

function clockChanges(group: Group, pattern: u32): void {
  const stateEnd = loadState(group, pattern);
  for (let at = undoList; at < stateEnd; at += VALUE_BYTES) {
    queueReaders(valueAt(at).node);
  }
  for (let at = group.injections; injectionAt(at).node < railNodes; at += INJECTION_BYTES) {
    addNode(queue, injectionAt(at).node);
  }
  const end = propagate(group, pattern, stateEnd);
  group.changes = u32((end - undoList) / VALUE_BYTES);
  restore(end);
}

function clockInFull(group: Group, pattern: u32): void {
  let undo = loadState(group, pattern);
  const firstGate = firstFlipFlop + railNodes - firstStore;
  for (let at = group.injections; injectionAt(at).node < firstGate; at += INJECTION_BYTES) {
    undo = remember(undo, injectionAt(at).node);
  }
  const goodSinks = undo;
  for (let sink = firstSink; sink < railNodes; sink++) {
    undo = remember(undo, sink);
  }
  settleRails(group.injections);
  for (let at = goodSinks; at < undo; at += VALUE_BYTES) {
    const good = valueAt(at);
    if (differs(group, railsOf(good.node), good.one, good.zero)) {
      reachSink(group, good.node, pattern, good.one, good.zero);
    }
  }
  restore(undo);
}

/** Puts in the faulty state, and starts the list of the next. Returns the end of the undo list. */
function loadState(group: Group, pattern: u32): usize {
  let undo = undoList;
  const end = pattern === 0 ? group.differences : group.differencesEnd;
  for (let at = group.differences; at < end; at += VALUE_BYTES) {
    const value = valueAt(at);
    undo = remember(undo, value.node);
    railsOf(value.node).one = value.one;
    railsOf(value.node).zero = value.zero;
  }
  const kept = pattern === 0 ? group.spoiledEnd - group.spoiled : 0;
  for (let offset: usize = 0; offset < kept; offset += VALUE_BYTES) {
    const value = valueAt(group.spoiled + offset);
    writeValue(group.differences + offset, value.node, value.one, value.zero);
  }
  group.differencesEnd = group.differences + kept;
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
      if (!differs(group, rails, one, zero)) {
        rails.one = one;
        rails.zero = zero;
        continue;
      }
      writeValue(undo, node, one, zero);
      undo += VALUE_BYTES;
      if (node < firstSink) {
        queueReaders(node);
      } else {
        reachSink(group, node, pattern, one, zero);
      }
    }
  }
  return undo;
}

function differs(group: Group, rails: Rails, one: v128, zero: v128): bool {
  return v128.any_true(v128.and(v128.or(v128.xor(rails.one, one), v128.xor(rails.zero, zero)), group.alive));
}

function reachSink(group: Group, sink: u32, pattern: u32, goodOne: v128, goodZero: v128): void {
  const rails = railsOf(sink);
  if (sink >= firstStore) {
    keepDifference(group, sink, pattern, rails);
  } else if (pattern >= wordAt(sinkRules, sink - firstSink)) {
    drop(group, pattern, v128.or(v128.and(goodOne, rails.zero), v128.and(goodZero, rails.one)));
  }
}

function remember(undo: usize, node: u32): usize {
  writeValue(undo, node, railsOf(node).one, railsOf(node).zero);
  return undo + VALUE_BYTES;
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
