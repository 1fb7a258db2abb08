import type { Draft } from './draft.js';
import { refuse } from './problem.js';

enum Visit {
  New,
  Open,
  Done,
}

/** The nets with every gate after its inputs. The search keeps its own stack, as logic may be very deep. */
export function orderNets(draft: Draft): number[] {
  const { fanins } = draft;
  const order: number[] = [];
  const visits = new Uint8Array(fanins.length);
  const nextPin = new Int32Array(fanins.length);
  const path: number[] = [];
  for (let root = 0; root < fanins.length; root++) {
    if (visits[root] === Visit.New) {
      path.push(root);
    }
    while (path.length > 0) {
      const net = path[path.length - 1];
      visits[net] = Visit.Open;
      if (nextPin[net] === fanins[net].length) {
        visits[net] = Visit.Done;
        order.push(net);
        path.pop();
        continue;
      }
      const fanin = fanins[net][nextPin[net]++];
      if (visits[fanin] === Visit.New) {
        path.push(fanin);
      } else if (visits[fanin] === Visit.Open) {
        refuseLoop(draft, path.slice(path.indexOf(fanin)).reverse());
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
  refuse(draft.places[nets[0]], `Combinational loop: ${steps}. Break it with a flip-flop, or remove the feedback.`);
}
