import { not, type Logic } from '../../circuit/cell.js';
import { refuse, type Place } from '../../circuit/problem.js';
import { quote } from '../text.js';

const MOST_TOKENS = 1000;

/** From the loosest to the tightest: in Liberty, XOR binds more tightly than AND. */
const OPERATORS = [
  { op: 'or', symbols: ['+', '|'] },
  { op: 'and', symbols: ['*', '&'] },
  { op: 'xor', symbols: ['^'] },
] as const;

/** Reads a Liberty function such as `(A B') + !C`. `resolve` gives what a name stands for. */
export function parseFunction(text: string, at: Place, resolve: (name: string) => Logic): Logic {
  const tokens = text.replace(/\\"/g, '').match(/[\w.[\]]+|\S/g) ?? [];
  let next = 0;
  const fail = (): never => refuse(at, `Cannot read the function ${quote(text)}. Check its operators and brackets.`);
  const startsOperand = (): boolean => /^[\w(!]/.test(tokens[next] ?? '');

  function operation(level: number): Logic {
    if (level === OPERATORS.length) {
      return operand();
    }
    const { op, symbols } = OPERATORS[level];
    const operands = [operation(level + 1)];
    for (;;) {
      if (symbols.some((symbol) => symbol === tokens[next])) {
        next++;
      } else if (op !== 'and' || !startsOperand()) {
        return operands.length === 1
          ? operands[0]
          : { op, operands: operands.flatMap((each) => (each.op === op ? each.operands : [each])) };
      }
      operands.push(operation(level + 1));
    }
  }

  function operand(): Logic {
    const token = startsOperand() ? tokens[next++] : fail();
    let logic: Logic;
    if (token === '!') {
      logic = not(operand());
    } else if (token === '(') {
      logic = operation(0);
      if (tokens[next++] !== ')') {
        fail();
      }
    } else {
      logic = token === '0' || token === '1' ? { op: 'constant', value: token === '1' ? 1 : 0 } : resolve(token);
    }
    for (; tokens[next] === "'"; next++) {
      logic = not(logic);
    }
    return logic;
  }

  const logic = tokens.length > MOST_TOKENS ? fail() : operation(0);
  return next === tokens.length ? logic : fail();
}
