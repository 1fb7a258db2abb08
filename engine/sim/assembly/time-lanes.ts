// One faulty circuit over up to 128 clocks, a clock to each lane. The rails hold the good circuit on those clocks. What the
// flip-flops store in one lane is fed to the next, again and again, until nothing changes.
import { addNode, hasNode, takeLowest } from './node-set';
import { compute, computeFaulty, Injection, injectionAt, railNodeAt, Rails, railsOf } from './rails';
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
  writeValue,
} from './sequential';

/** What `followFaults` says of a fault that it could not follow to the end. */
const UNSETTLED: i32 = -1;
const MOST_ROUNDS: u32 = 16;
const LANES: u32 = 128;

/** The lanes that hold a clock, and those of them that follow one. A reset leaves a gap. */
class Clocks {
  valid: v128;
  following: v128;
  last: v128;
}

let clocks: Clocks = changetype<Clocks>(0);
let injection: Injection = injectionAt(0);
let goodSinks: usize = 0;
/** The sinks that the fault has changed, some of them more than once. */
let touched: usize = 0;
let touchedCount: u32 = 0;
let undo: usize = 0;
let queued: u32 = 0;
let lowest: u32 = 0;

export function attachTimeLanes(lanes: usize, oneInjection: usize, sinkRails: usize, sinkList: usize): void {
  clocks = changetype<Clocks>(lanes);
  injection = injectionAt(oneInjection);
  goodSinks = sinkRails;
  touched = sinkList;
}

/** Copies one lane of the inputs and flip-flops, the nodes from 1 to `last`, into the rails at `target`. */
export function keepLane(target: usize, last: u32, lane: u32): void {
  const bit = u64(1) << u64(lane);
  const mask = lane < 64 ? i64x2(bit, 0) : i64x2(0, bit);
  for (let node: u32 = 1; node <= last; node++) {
    const kept = changetype<Rails>(target + ((node - 1) << 5));
    kept.one = v128.bitselect(railsOf(node).one, kept.one, mask);
    kept.zero = v128.bitselect(railsOf(node).zero, kept.zero, mask);
  }
}

/**
 * Takes faults that start in the good state, each as its node times 8, plus twice its spot, plus 1 if it is stuck at 0.
 * Puts in its place the pattern that detects it, 0 if it ends in the good state undetected, or `UNSETTLED`.
 */
export function followFaults(faults: usize, count: u32, firstPattern: u32, mostChanges: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const fault = wordAt(faults, index);
    const rail = changetype<usize>(injection) + ((fault & 7) << 4);
    v128.store(rail, i32x4.splat(-1));
    injection.node = fault >> 3;
    setWord(faults, index, follow(firstPattern, undoList + mostChanges * VALUE_BYTES));
    restore(undo);
    v128.store(rail, i32x4.splat(0));
  }
}

function follow(firstPattern: u32, undoLimit: usize): i32 {
  undo = undoList;
  touchedCount = 0;
  enqueue(injection.node);
  for (let round: u32 = 0; round < MOST_ROUNDS; round++) {
    const fresh = touchedCount;
    propagate();
    const wrong = firstLane(wrongLanes(firstPattern));
    // The lanes before the first whose state changes are final.
    const changed = firstLane(feedBack(fresh, false));
    if (wrong < changed) {
      return firstPattern + wrong;
    }
    if (changed === LANES) {
      return endsInStep() ? 0 : UNSETTLED;
    }
    if (round + 1 === MOST_ROUNDS || undo > undoLimit) {
      break;
    }
    feedBack(fresh, true);
  }
  return UNSETTLED;
}

function propagate(): void {
  for (let node = lowest; queued > 0; queued--) {
    node = takeLowest(queue, node);
    const rails = railsOf(node);
    const one = rails.one;
    const zero = rails.zero;
    if (node === injection.node) {
      computeFaulty(railNodeAt(node), injection, rails);
    } else {
      compute(railNodeAt(node), rails);
    }
    if (v128.any_true(v128.and(v128.or(v128.xor(rails.one, one), v128.xor(rails.zero, zero)), clocks.valid))) {
      change(node, one, zero);
    } else {
      rails.one = one;
      rails.zero = zero;
    }
  }
}

/** The lanes in which the stores that were touched from `first` on change their flip-flops. Only `applies` makes it so. */
function feedBack(first: u32, applies: bool): v128 {
  let changed = i32x4.splat(0);
  for (let index = first; index < touchedCount; index++) {
    const sink = wordAt(touched, index);
    const node = sink - firstStore + firstFlipFlop;
    if (sink < firstStore || node === injection.node) {
      continue;
    }
    const rails = railsOf(node);
    const one = rails.one;
    const zero = rails.zero;
    const nextOne = v128.bitselect(delay(railsOf(sink).one), one, clocks.following);
    const nextZero = v128.bitselect(delay(railsOf(sink).zero), zero, clocks.following);
    const lanes = v128.or(v128.xor(nextOne, one), v128.xor(nextZero, zero));
    changed = v128.or(changed, lanes);
    if (applies && v128.any_true(lanes)) {
      rails.one = nextOne;
      rails.zero = nextZero;
      change(node, one, zero);
    }
  }
  return changed;
}

function wrongLanes(firstPattern: u32): v128 {
  let wrong = i32x4.splat(0);
  for (let index: u32 = 0; index < touchedCount; index++) {
    const sink = wordAt(touched, index);
    if (sink < firstStore && firstPattern >= wordAt(sinkRules, sink - firstSink)) {
      const good = goodSink(sink);
      wrong = v128.or(wrong, v128.or(v128.and(good.one, railsOf(sink).zero), v128.and(good.zero, railsOf(sink).one)));
    }
  }
  return v128.and(wrong, clocks.valid);
}

function endsInStep(): bool {
  let differing = i32x4.splat(0);
  for (let index: u32 = 0; index < touchedCount; index++) {
    const sink = wordAt(touched, index);
    if (sink >= firstStore) {
      const good = goodSink(sink);
      differing = v128.or(
        differing,
        v128.or(v128.xor(good.one, railsOf(sink).one), v128.xor(good.zero, railsOf(sink).zero)),
      );
    }
  }
  return !v128.any_true(v128.and(differing, clocks.last));
}

/** Notes that a node no longer has these rails. */
function change(node: u32, one: v128, zero: v128): void {
  writeValue(undo, node, one, zero);
  undo += VALUE_BYTES;
  if (node >= firstSink) {
    setWord(touched, touchedCount++, node);
  }
  const end = railNodeAt(node + 1).readers;
  for (let at = railNodeAt(node).readers; at < end; at += 4) {
    enqueue(load<u32>(at));
  }
}

function enqueue(node: u32): void {
  lowest = queued === 0 ? node : min(lowest, node);
  queued += u32(!hasNode(queue, node));
  addNode(queue, node);
}

function goodSink(sink: u32): Rails {
  return changetype<Rails>(goodSinks + ((sink - firstSink) << 5));
}

/** Moves every lane up by one. */
function delay(lanes: v128): v128 {
  return v128.or(i64x2.shl(lanes, 1), i64x2(0, u64(i64x2.extract_lane(lanes, 0)) >> 63));
}

function firstLane(lanes: v128): u32 {
  const low = u32(ctz(i64x2.extract_lane(lanes, 0)));
  return low < 64 ? low : 64 + u32(ctz(i64x2.extract_lane(lanes, 1)));
}
