import { Driver, type Circuit } from './circuit.js';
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

/** The circuit whose net `i` is the draft's net `order[i]`. */
export function renumber(draft: Draft, order: number[]): Circuit {
  const numbers = new Int32Array(order.length);
  order.forEach((net, position) => (numbers[net] = position));
  const renumbered = (net: number): number => numbers[net];
  const inputs = draft.ports.filter((port) => port.direction === 'input').flatMap((port) => port.nets);
  return {
    name: draft.name,
    drivers: new Uint8Array(order.map((net) => draft.drivers[net] ?? Driver.Zero)),
    ...packFanins(draft, order, numbers),
    names: order.map((net) => draft.names[net]),
    internal: new Uint8Array(order.map((net) => Number(draft.internal[net]))),
    ...packPlaces(draft, order),
    ports: draft.ports.map((port) => ({ ...port, nets: port.nets.map(renumbered) })),
    inputs: inputs.filter((net) => !draft.clocks.has(net)).map(renumbered),
    outputs: draft.outputs.map(({ name, net }) => ({ name, net: numbers[net] })),
    flipFlops: draft.flipFlops.map(({ q, next }) => ({ q: numbers[q], next: numbers[next] })),
    clocks: inputs.filter((net) => draft.clocks.has(net)).map(renumbered),
    held: new Map([...draft.held].map(([net, value]) => [numbers[net], value])),
  };
}

function packFanins(draft: Draft, order: number[], numbers: Int32Array): Pick<Circuit, 'faninStart' | 'fanins'> {
  const faninStart = new Int32Array(order.length + 1);
  order.forEach((net, position) => (faninStart[position + 1] = faninStart[position] + draft.fanins[net].length));
  const fanins = new Int32Array(faninStart[order.length]);
  let filled = 0;
  for (const net of order) {
    for (const fanin of draft.fanins[net]) {
      fanins[filled++] = numbers[fanin];
    }
  }
  return { faninStart, fanins };
}

function packPlaces(draft: Draft, order: number[]): Pick<Circuit, 'files' | 'fileOf' | 'lineOf'> {
  const files = new Map<string, number>();
  const fileOf = new Uint16Array(order.length);
  const lineOf = new Int32Array(order.length);
  order.forEach((net, position) => {
    const { file, line } = draft.places[net];
    fileOf[position] = files.get(file) ?? files.size;
    files.set(file, fileOf[position]);
    lineOf[position] = line;
  });
  return { files: [...files.keys()], fileOf, lineOf };
}
