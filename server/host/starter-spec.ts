import path from 'node:path';
import type { Circuit } from '../../engine/circuit/circuit.js';
import { countGates } from '../../engine/circuit/circuit.js';
import type { CutPlan } from '../../engine/circuit/cut-plan.js';
import { quoteName } from '../../engine/circuit/cut-plan.js';
import { formatNumeral } from '../../engine/circuit/wording.js';
import { DEFAULT_CHAIN_LENGTH, scanCellsOf } from '../../engine/flow/chains.js';
import { DEFAULT_PATTERNS } from '../../engine/flow/plan.js';
import { portablePath } from './portable-path.js';

/** Where the starter spec for a netlist goes: beside it, under its name. */
export function starterPathOf(netlist: string): string {
  return `${netlist.replace(/\.gz$/i, '').replace(/\.[^./\\]*$/, '')}.bist`;
}

/** The text of a first spec for a circuit, to be stored at `specFile`. */
export function starterSpec(specFile: string, cut: CutPlan, circuit: Circuit): string {
  const name = circuit.name.replace(/\W/g, '_').replace(/^(?=\d|$)/, 'c');
  const fileName = (file: string): string => `"${portablePath(path.dirname(specFile), file)}"`;
  const cutItems = [
    ...(cut.top ? [`top ${quoteName(cut.top.name)}`] : []),
    ...(cut.libraries?.length ? [`library ${cut.libraries.map((file) => fileName(file.path)).join(', ')}`] : []),
  ];
  const scanned = circuit.flipFlops.length > 0;
  const chains = Math.ceil(scanCellsOf(circuit).size / DEFAULT_CHAIN_LENGTH);
  const schemeItems = [
    `cut ${name}`,
    ...(scanned ? ['scan chains'] : []),
    'generator prpg',
    'compactor sig',
    `patterns ${formatNumeral(DEFAULT_PATTERNS)}`,
    '// require coverage >= 95%',
  ];
  const { inputs, outputs, flipFlops } = circuit;
  const size = `${inputs.length} inputs, ${outputs.length} outputs, ${flipFlops.length} flip-flops, ${countGates(circuit)} gates`;
  const parts = [
    `// Self-test for ${name}: ${size}.\ncut ${name} from ${fileName(cut.netlist.path)}${block(cutItems)}`,
    'lfsr prpg { width 32 }',
    'misr sig { width 32 }',
    ...(scanned ? [`scan chains for ${name} { count ${chains} }`] : []),
    `bist plain${block(schemeItems)}`,
  ];
  return `${parts.join('\n\n')}\n`;
}

function block(items: string[]): string {
  return items.length > 0 ? ` {\n${items.map((item) => `  ${item}\n`).join('')}}` : '';
}
