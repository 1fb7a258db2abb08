// Fault simulation of one block. A fault is traced through its fan-out-free region to the stem. Each stem is then
// simulated once, in just the lanes that some fault or earlier stem has asked about.
import { narrow, narrowTwice, nodeAt, OBSERVED, STEM, TRUE } from './network';
import { events, NOWHERE, propagate } from './propagate';
import { Row, ROW_BYTES, setWord, wordAt } from './row';
import { screenStems } from './screen';
import { ask, askedOf, seenOf, takeStem, waitingCount } from './stems';

/** A fault inverts `node` in the lanes where its three literals are true. */
class Fault {
  activation: u32;
  side: u32;
  node: u32;
  launch: u32;
}

const DIED: u32 = u32.MAX_VALUE;

const traced = changetype<Row>(memory.data(i32(ROW_BYTES), 16));

let faults: usize = 0;
/** Pairs of a stem and its heir, the later stem that the rest of its change passes through. */
let handovers: usize = 0;
let screened = false;

export function attachFaults(faultList: usize, pairs: usize): void {
  faults = faultList;
  handovers = pairs;
}

/** Whether the last `detect` ran out of patience. */
export function hasScreened(): bool {
  return screened;
}

/**
 * Simulates the `count` faults listed at `live` in the `valid` lanes. For each that is detected it writes a pair at
 * `found`, the fault and the first lane that detects it, and it returns the number of pairs.
 *
 * Once it has evaluated `patience` nodes, it screens the stems that are left.
 */
export function detect(live: usize, count: u32, valid: usize, found: usize, patience: u32): u32 {
  const lanes = changetype<Row>(valid);
  const candidates = askStems(live, count, lanes, found);
  settleHandovers(propagateStems(patience));
  let detected: u32 = 0;
  for (let candidate: u32 = 0; candidate < candidates; candidate++) {
    const fault = wordAt(found, 2 * candidate);
    const seen = seenOf(wordAt(found, 2 * candidate + 1));
    if (!seen.isEmpty() && traceFault(fault, seen) !== DIED) {
      setWord(found, 2 * detected, fault);
      setWord(found, 2 * detected + 1, traced.firstLane());
      detected++;
    }
  }
  return detected;
}

/** Writes at `target` all the lanes that detect a fault which the last `detect` has found. */
export function detectingLanes(fault: u32, valid: usize, target: usize): void {
  const stem = traceFault(fault, changetype<Row>(valid));
  traced.keep(seenOf(stem));
  changetype<Row>(target).copy(traced);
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
  if (!narrowTwice(lanes, fault.activation, fault.side, traced)) {
    return DIED;
  }
  return fault.launch === TRUE || narrow(traced, fault.launch, traced) ? traceToStem(fault.node, traced) : DIED;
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

/** Works through the stems from the inputs on, and returns the number of handovers. */
function propagateStems(patience: u32): u32 {
  const start = events;
  let count: u32 = 0;
  let stem: u32 = 0;
  screened = false;
  while (waitingCount > 0) {
    if (!screened && events - start >= patience) {
      screenStems(max(stem, 1));
      screened = true;
    }
    stem = takeStem(stem);
    const heir = propagateStem(stem);
    if (heir !== DIED) {
      ask(heir, askedOf(stem));
      setWord(handovers, 2 * count, stem);
      setWord(handovers, 2 * count + 1, heir);
      count++;
    }
  }
  return count;
}

/** Returns the later stem that the rest of the change passes through, or `DIED`. */
function propagateStem(stem: u32): u32 {
  const open = askedOf(stem);
  const seen = seenOf(stem);
  if (nodeAt(stem).flags & OBSERVED || open.isEmpty()) {
    seen.copy(open);
    return DIED;
  }
  seen.fill(0);
  const funnel = propagate(stem, open, seen);
  return funnel === NOWHERE ? DIED : traceToStem(funnel, open);
}

/** From the outputs back, a stem is also seen wherever it inverts its heir and the heir is seen. */
function settleHandovers(count: u32): void {
  for (let handover = i32(count) - 1; handover >= 0; handover--) {
    const stem = wordAt(handovers, 2 * handover);
    askedOf(stem).keep(seenOf(wordAt(handovers, 2 * handover + 1)));
    seenOf(stem).include(askedOf(stem));
  }
}
