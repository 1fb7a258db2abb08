import type { MethodDeclaration, Parameter } from '../../engine/methods/declaration.js';
import { findMethod } from '../../engine/methods/registry.js';
import type { Cursor } from './cursor.js';

/** The innermost method call whose parentheses the cursor is in. */
export interface OpenCall {
  method: MethodDeclaration;
  /** The parameter that a value at the cursor would fill. */
  active?: Parameter;
  /** Whether the argument at the cursor has its name before it. */
  named: boolean;
  /** The parameters that no earlier argument fills. */
  unfilled: Parameter[];
}

/** Works on tokens, since an argument that is only begun leaves no node in the syntax tree. */
export function openCallAt(cursor: Cursor): OpenCall | undefined {
  const tokens = cursor.root.$cstNode?.root.fullText.match(/"[^"]*"|\w+|\S/g) ?? [];
  const open: { name: string; labels: (string | undefined)[] }[] = [];
  tokens.forEach((token, index) => {
    const labels = open.at(-1)?.labels;
    if (token === '(') {
      open.push({ name: tokens[index - 1], labels: [undefined] });
    } else if (token === ')') {
      open.pop();
    } else if (token === ',') {
      labels?.push(undefined);
    } else if (token === ':') {
      labels?.splice(-1, 1, tokens[index - 1]);
    }
  });
  const call = open.at(-1);
  const method = call && findMethod(call.name);
  return method && describeCall(method, call.labels);
}

function describeCall(method: MethodDeclaration, labels: (string | undefined)[]): OpenCall {
  const { parameters } = method;
  const filled = labels.map((label, index) =>
    label === undefined ? parameters[index] : parameters.find(({ name }) => name === label),
  );
  const named = labels.at(-1) !== undefined;
  const positional = labels.every((label) => label === undefined);
  return {
    method,
    active: named || positional ? filled.at(-1) : undefined,
    named,
    unfilled: parameters.filter((parameter) => !filled.slice(0, -1).includes(parameter)),
  };
}
