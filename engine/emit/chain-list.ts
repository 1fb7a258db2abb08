import { quoteName } from '../circuit/cut-plan.js';
import { scanCellsOf } from '../flow/chains.js';
import type { Design } from '../flow/design.js';

/** The chains as the lines of a `scan` block, from scan-in to scan-out. Pasted there, they fix this order. */
export function chainLines({ circuit, chains }: Design): string[] {
  const names = new Map(
    [...scanCellsOf(circuit)].map(([name, { kind, index }]) => [`${kind} ${index}`, quoteName(name)]),
  );
  return chains.map(({ name, cells }) => {
    const list = cells.map(({ kind, index }) => names.get(`${kind} ${index}`));
    return `chain ${name} = [${list.join(', ')}]\n`;
  });
}
