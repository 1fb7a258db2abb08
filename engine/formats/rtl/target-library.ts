import { pinsRead, type CellType, type Control, type Logic, type Pin, type Storage } from '../../circuit/cell.js';

/**
 * A Liberty file of just the gates and D flip-flops among `types`, without timing. Synthesis maps to this and not to the
 * user's file, so it picks no cell that a test cannot model, and has a few kilobytes to read in place of many megabytes.
 */
export function targetLibrary(types: CellType[]): string {
  const cells = types.filter(isMappable).map(({ name, area = 1, pins, storage }) => {
    const lines = [
      `area : ${area};`,
      ...(storage ? [flipFlop(storage, pins)] : []),
      ...pins.map((pin) => pinGroup(pin, pins)),
    ];
    return `cell (${name}) {\n${lines.join('\n')}\n}`;
  });
  return `library (target) {\n${cells.join('\n')}\n}\n`;
}

function isMappable({ name, pins, storage }: CellType): boolean {
  const outputs = pins.filter(({ direction }) => direction === 'output');
  const isPlain =
    outputs.every(({ logic, enable }) => logic && !enable) &&
    [{ name }, ...pins].every((each) => /^\w+$/.test(each.name));
  if (storage) {
    return isPlain && storage.kind === 'flipFlop' && storage.next.op === 'pin';
  }
  return (
    isPlain && outputs.length === 1 && outputs.every(({ logic }) => logic && pinsRead(logic).length === pins.length - 1)
  );
}

function flipFlop({ next, clock, resets }: Storage, pins: Pin[]): string {
  const level = ({ pin, active }: Control): string => `"${active ? '' : '!'}${pins[pin].name}"`;
  const controls = resets.map((reset) => `${reset.value ? 'preset' : 'clear'} : ${level(reset)};`);
  return `ff (IQ, IQN) { next_state : "${formula(next, pins)}"; clocked_on : ${level(clock)}; ${controls.join(' ')} }`;
}

function pinGroup({ name, direction, logic }: Pin, pins: Pin[]): string {
  return `pin (${name}) { direction : ${direction}; ${logic ? `function : "${formula(logic, pins)}"; ` : ''}}`;
}

const OPERATORS = { and: '&', or: '|', xor: '^' };

function formula(logic: Logic, pins: Pin[]): string {
  switch (logic.op) {
    case 'pin':
      return pins[logic.pin].name;
    case 'state':
      return 'IQ';
    case 'constant':
      return `${logic.value}`;
    case 'not':
      return logic.operand.op === 'state' ? 'IQN' : `!${formula(logic.operand, pins)}`;
    default:
      return `(${logic.operands.map((operand) => formula(operand, pins)).join(OPERATORS[logic.op])})`;
  }
}
