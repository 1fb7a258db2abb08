import type { Draft } from './draft.js';
import { refuse } from './problem.js';

enum Visit {
  New,
  Open,
  Done,
}

/** The nets with every gate after its inputs. The search keeps its own stack, as logic may be very deep. */
export function orderNets(draft: Draft): Int32Array {
  const { fanins } = draft;
  const count = draft.names.length;
  const order = new Int32Array(count);
  const visits = new Uint8Array(count);
  const nextPin = new Int32Array(count);
  const path = new Int32Array(count);
  let ordered = 0;
  for (let root = 0; root < count; root++) {
    let depth = visits[root] === Visit.New ? 1 : 0;
    path[0] = root;
    while (depth > 0) {
      const net = path[depth - 1];
      visits[net] = Visit.Open;
      if (nextPin[net] === fanins.count(net)) {
        visits[net] = Visit.Done;
        order[ordered++] = net;
        depth--;
        continue;
      }
      const fanin = fanins.at(net, nextPin[net]++);
      if (visits[fanin] === Visit.New) {
        path[depth++] = fanin;
      } else if (visits[fanin] === Visit.Open) {
        refuseLoop(draft, [...path.subarray(path.indexOf(fanin), depth)].reverse());
      }
    }
  }
  return order;
}

function refuseLoop(draft: Draft, loop: number[]): never {
  const visible = loop.filter((net) => !draft.internal[net]);
  const nets = visible.length > 0 ? visible : loop;
  const names = nets.slice(0, 8).map((net) => draft.names[net]);
  const steps = [...names, ...(nets.length > names.length ? ['…'] : []), names[0]].join(' → ');
  refuse(draft.places.at(nets[0]), `Combinational loop: ${steps}. Break it with a flip-flop, or remove the feedback.`);
}
