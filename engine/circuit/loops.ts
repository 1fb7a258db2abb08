import type { Draft } from './draft.js';

/** The wires between nets, each from `from[i]` to `to[i]`. */
interface Wires {
  from: Int32Array;
  to: Int32Array;
}

/** 1 for the nets on a loop or between two: what is left after peeling nets off both ends of the logic. */
export function netsOnLoops(draft: Draft): Uint8Array {
  const { from, to } = wiresOf(draft);
  const left = new Uint8Array(draft.names.length).fill(1);
  peel(left, { from, to });
  peel(left, { from: to, to: from });
  return left;
}

function wiresOf({ names, fanins }: Draft): Wires {
  const count = names.reduce((sum, _, net) => sum + fanins.count(net), 0);
  const [from, to] = [new Int32Array(count), new Int32Array(count)];
  for (let net = 0, wire = 0; net < names.length; net++) {
    for (let pin = 0; pin < fanins.count(net); pin++, wire++) {
      from[wire] = fanins.at(net, pin);
      to[wire] = net;
    }
  }
  return { from, to };
}

/** Clears each net that no wire leads to, takes away its own wires, and so on. */
function peel(left: Uint8Array, { from, to }: Wires): void {
  const waiting = new Int32Array(left.length);
  const firstWire = new Int32Array(left.length).fill(-1);
  const nextWire = new Int32Array(from.length);
  for (let wire = 0; wire < from.length; wire++) {
    waiting[to[wire]]++;
    nextWire[wire] = firstWire[from[wire]];
    firstWire[from[wire]] = wire;
  }
  const ready: number[] = [];
  waiting.forEach((wires, net) => {
    if (wires === 0) {
      ready.push(net);
    }
  });
  for (let net = ready.pop(); net !== undefined; net = ready.pop()) {
    left[net] = 0;
    for (let wire = firstWire[net]; wire >= 0; wire = nextWire[wire]) {
      if (--waiting[to[wire]] === 0) {
        ready.push(to[wire]);
      }
    }
  }
}
