// Fault simulation of one block. A fault is traced through its fan-out-free region to the stem. Each stem is then
// simulated once, in just the lanes that some fault or earlier stem has asked about.
import { narrow, nodeAt, OBSERVED, STEM } from './network';
import { addNode, hasNode, takeLowest } from './node-set';
import { NOWHERE, propagate } from './propagate';
import { anyLane, Row, ROW_BYTES, rowAt, setWord, wordAt } from './row';

/** A fault inverts `node` in the lanes where both literals are true. */
class Fault {
  activation: u32;
  side: u32;
  node: u32;
}

const DIED: u32 = u32.MAX_VALUE;

const traced = changetype<Row>(memory.data(i32(ROW_BYTES), 16));

let faults: usize = 0;
/** Two rows for each stem: see `askedOf` and `seenOf`. */
let stemRows: usize = 0;
let askedStems: usize = 0;
let askedCount: u32 = 0;
/** Pairs of a stem and the later stem that the rest of its change passes through. */
let handovers: usize = 0;

export function attachFaults(faultList: usize, rows: usize, nodeSet: usize, pairs: usize): void {
  faults = faultList;
  stemRows = rows;
  askedStems = nodeSet;
  handovers = pairs;
}

/**
 * Simulates the `count` faults listed at `live` in the `valid` lanes. For each that is detected it writes a pair at
 * `found`, the fault and the first lane that detects it, and it returns the number of pairs.
 */
export function detect(live: usize, count: u32, valid: usize, found: usize): u32 {
  const lanes = changetype<Row>(valid);
  const candidates = askStems(live, count, lanes, found);
  settleHandovers(propagateStems());
  let detected: u32 = 0;
  for (let candidate: u32 = 0; candidate < candidates; candidate++) {
    const fault = wordAt(found, 2 * candidate);
    const seen = seenOf(wordAt(found, 2 * candidate + 1));
    if (anyLane(seen.a, seen.b, seen.c, seen.d) && traceFault(fault, seen) !== DIED) {
      setWord(found, 2 * detected, fault);
      setWord(found, 2 * detected + 1, traced.firstLane());
      detected++;
    }
  }
  return detected;
}

/** Lists the faults that reach their stem, each paired with that stem, and returns how many there are. */
function askStems(live: usize, count: u32, lanes: Row, pairs: usize): u32 {
  let reached: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const fault = wordAt(live, index);
    const stem = traceFault(fault, lanes);
    if (stem !== DIED) {
      ask(stem, traced);
      setWord(pairs, 2 * reached, fault);
      setWord(pairs, 2 * reached + 1, stem);
      reached++;
    }
  }
  return reached;
}

/** Returns the stem that the fault inverts and leaves in `traced` the lanes where it does, or returns `DIED`. */
function traceFault(index: u32, lanes: Row): u32 {
  const fault = changetype<Fault>(faults + index * offsetof<Fault>());
  narrow(lanes, fault.activation, traced);
  return narrow(traced, fault.side, traced) ? traceToStem(fault.node, traced) : DIED;
}

function traceToStem(from: u32, lanes: Row): u32 {
  let index = from;
  for (let node = nodeAt(index); !(node.flags & STEM); node = nodeAt(index)) {
    if (!narrow(lanes, node.stemOrSide, lanes)) {
      return DIED;
    }
    index = node.lastReader;
  }
  return index;
}

function ask(stem: u32, lanes: Row): void {
  const asked = askedOf(stem);
  if (hasNode(askedStems, stem)) {
    asked.set(
      v128.or(asked.a, lanes.a),
      v128.or(asked.b, lanes.b),
      v128.or(asked.c, lanes.c),
      v128.or(asked.d, lanes.d),
    );
  } else {
    addNode(askedStems, stem);
    askedCount++;
    asked.copy(lanes);
  }
}

/** Works through the stems from the inputs on, and returns the number of handovers. */
function propagateStems(): u32 {
  let count: u32 = 0;
  let stem: u32 = 0;
  for (; askedCount > 0; askedCount--) {
    stem = takeLowest(askedStems, stem);
    const open = askedOf(stem);
    const seen = seenOf(stem);
    if (nodeAt(stem).flags & OBSERVED) {
      seen.copy(open);
      continue;
    }
    seen.clear();
    const funnel = propagate(stem, open, seen);
    const heir = funnel === NOWHERE ? DIED : traceToStem(funnel, open);
    if (heir !== DIED) {
      ask(heir, open);
      setWord(handovers, 2 * count, stem);
      setWord(handovers, 2 * count + 1, heir);
      count++;
    }
  }
  return count;
}

/** From the outputs back, a stem is also seen wherever it inverts its heir and the heir is seen. */
function settleHandovers(count: u32): void {
  for (let handover = i32(count) - 1; handover >= 0; handover--) {
    const stem = wordAt(handovers, 2 * handover);
    const passed = askedOf(stem);
    const seen = seenOf(stem);
    const later = seenOf(wordAt(handovers, 2 * handover + 1));
    seen.a = v128.or(seen.a, v128.and(passed.a, later.a));
    seen.b = v128.or(seen.b, v128.and(passed.b, later.b));
    seen.c = v128.or(seen.c, v128.and(passed.c, later.c));
    seen.d = v128.or(seen.d, v128.and(passed.d, later.d));
  }
}

/** The lanes in which it matters whether the stem is seen. After a handover, those in which it inverts its heir. */
function askedOf(stem: u32): Row {
  return rowAt(stemRows, 2 * nodeAt(stem).stemOrSide);
}

/** Of the lanes asked about, those in which inverting the stem changes an output. */
function seenOf(stem: u32): Row {
  return rowAt(stemRows, 2 * nodeAt(stem).stemOrSide + 1);
}
