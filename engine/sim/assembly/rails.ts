// Three-valued logic on 128 lanes. Each literal has a rail with the lanes in which it is known to be true, so a node
// has two, and a lane that is on neither is unknown. ../sequential/rail-kernel.ts lays out the memory.

/** Inputs and flip-flops are the AND of themselves and the constant 1, so that a fault can act on them too. */
export class RailNode {
  /** The addresses of the operands' rails. Flipping bit `OTHER_RAIL` gives the complement. */
  left: usize;
  right: usize;
  isXor: u32;
  /** The address of the first node that reads this one. The next node's marks the end. */
  readers: usize;
}

export class Rails {
  one: v128;
  zero: v128;
}

/** The lanes in which faults hold a node's operands or its value at 1 and at 0. A list of these rises by node. */
export class Injection {
  leftOne: v128;
  leftZero: v128;
  rightOne: v128;
  rightZero: v128;
  valueOne: v128;
  valueZero: v128;
  node: u32;
}

export const INJECTION_BYTES: usize = 112;
const OTHER_RAIL: usize = 16;
const NODES: usize = 2048;

export let railNodes: u32 = 0;
let railsStart: usize = 0;

export function attachRails(nodes: u32, rails: usize): void {
  railNodes = nodes;
  railsStart = rails;
}

export function railNodeAt(index: u32): RailNode {
  return changetype<RailNode>(NODES + (index << 4));
}

export function railsOf(node: u32): Rails {
  return changetype<Rails>(railsStart + (node << 5));
}

export function injectionAt(address: usize): Injection {
  return changetype<Injection>(address);
}

/** Computes every node. The `injections` end with one whose node is past the last. */
export function settleRails(injections: usize): void {
  const end = railNodes;
  let index: u32 = 1;
  for (let next = injections; index < end; next += INJECTION_BYTES) {
    const until = min(injectionAt(next).node, end);
    for (; index < until; index++) {
      compute(railNodeAt(index), railsOf(index));
    }
    if (index < end) {
      computeFaulty(railNodeAt(index), injectionAt(next), railsOf(index));
      index++;
    }
  }
}

export function compute(node: RailNode, result: Rails): void {
  const left = node.left;
  const right = node.right;
  combine(node, v128.load(left), v128.load(left ^ OTHER_RAIL), v128.load(right), v128.load(right ^ OTHER_RAIL), result);
}

export function computeFaulty(node: RailNode, faults: Injection, result: Rails): void {
  const leftOne = force(v128.load(node.left), faults.leftOne, faults.leftZero);
  const leftZero = force(v128.load(node.left ^ OTHER_RAIL), faults.leftZero, faults.leftOne);
  const rightOne = force(v128.load(node.right), faults.rightOne, faults.rightZero);
  const rightZero = force(v128.load(node.right ^ OTHER_RAIL), faults.rightZero, faults.rightOne);
  combine(node, leftOne, leftZero, rightOne, rightZero, result);
  result.one = force(result.one, faults.valueOne, faults.valueZero);
  result.zero = force(result.zero, faults.valueZero, faults.valueOne);
}

function combine(node: RailNode, leftOne: v128, leftZero: v128, rightOne: v128, rightZero: v128, result: Rails): void {
  if (node.isXor) {
    result.one = v128.or(v128.and(leftOne, rightZero), v128.and(leftZero, rightOne));
    result.zero = v128.or(v128.and(leftOne, rightOne), v128.and(leftZero, rightZero));
  } else {
    result.one = v128.and(leftOne, rightOne);
    result.zero = v128.or(leftZero, rightZero);
  }
}

function force(rail: v128, on: v128, off: v128): v128 {
  return v128.or(v128.andnot(rail, off), on);
}

/** Gives all lanes of `count` nodes from `first` on the values at `bytes`: 0, 1, or 2 for unknown. */
export function spreadValues(bytes: usize, first: u32, count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const value = load<u8>(bytes + index);
    railsOf(first + index).one = i32x4.splat(-i32(value === 1));
    railsOf(first + index).zero = i32x4.splat(-i32(value === 0));
  }
}

/** The reverse, from lane 0. */
export function collectValues(bytes: usize, first: u32, count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const one = i32x4.extract_lane(railsOf(first + index).one, 0) & 1;
    const zero = i32x4.extract_lane(railsOf(first + index).zero, 0) & 1;
    store<u8>(bytes + index, 2 - one - 2 * zero);
  }
}
