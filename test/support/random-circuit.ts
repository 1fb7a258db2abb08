export interface CircuitSize {
  inputs: number;
  outputs: number;
  flipFlops: number;
  gates: number;
}

const GATES = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR', 'NOT', 'BUFF'];

/**
 * A `.bench` netlist with everything that is legal and awkward: reconvergence, a net on two pins of a gate, outputs that
 * feed gates or repeat, inputs and flip-flops wired straight to outputs or D pins, and nets with no load.
 */
export function randomBench(seed: number, size: CircuitSize): string {
  const below = seededPicker(seed);
  const inputs = numbered('i', size.inputs);
  const flipFlops = numbered('q', size.flipFlops);
  const sources = [...inputs, ...flipFlops];
  const nets = [...sources];
  const any = (list: string[]) => list[below(list.length)];
  const recent = () => (below(2) === 0 ? any(nets.slice(-8)) : any(nets));

  const gates = numbered('g', size.gates).map((name) => {
    const type = any(GATES);
    const count = type === 'NOT' || type === 'BUFF' ? 1 : [1, 2, 2, 2, 2, 2, 3, 3, 4, 5][below(10)];
    const fanins = Array.from({ length: count }, recent);
    if (count > 1 && below(12) === 0) {
      fanins[count - 1] = fanins[0];
    }
    nets.push(name);
    return `${name} = ${type}(${fanins.join(', ')})`;
  });

  const observed = () => (below(8) === 0 ? any(sources) : any(nets.slice(nets.length >> 1)));
  const outputs: string[] = [];
  while (outputs.length < size.outputs) {
    outputs.push(outputs.length > 0 && below(8) === 0 ? any(outputs) : observed());
  }
  return [
    ...inputs.map((name) => `INPUT(${name})`),
    ...outputs.map((name) => `OUTPUT(${name})`),
    ...flipFlops.map((name) => `${name} = DFF(${observed()})`),
    ...(below(2) === 0 ? gates : gates.reverse()),
    '',
  ].join('\n');
}

/** Gives whole numbers from 0 up to, but without, its argument. */
export function seededPicker(seed: number) {
  let state = seed | 0;
  return (bound: number) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % bound;
  };
}

function numbered(prefix: string, count: number) {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}
