import { scratch } from '../support/scratch.js';
import type { ClientOptions } from '../support/lsp-client.js';
import { LspClient } from '../support/lsp-client.js';

/** A name that means something in Markdown, in HTML and to a spreadsheet. */
export const HOSTILE = '-<b>*x*|[y]</script>';

const WIDE = Array.from({ length: 10 }, (_, bit) => `a${bit}`);

/** `rare` is hard to test at random, and `never` is always 0, so some faults cannot be detected. */
export const NETLIST = `${WIDE.map((name) => `INPUT(${name})`).join('\n')}
OUTPUT(rare)
OUTPUT(out)
q0 = DFF(d0)
${HOSTILE} = DFF(q0)
d0 = XOR(a0, q0)
rare = AND(${WIDE.join(', ')})
not0 = NOT(${HOSTILE})
never = AND(${HOSTILE}, not0)
out = OR(never, q0)
`;

export const SPEC = `// A small self-test.
cut core from "core.bench"

lfsr prpg {
  polynomial x^20 + x^3 + 1
  seed 0xACE1
}

scan chains for core {
  chain first = [q0, "${HOSTILE}"]
}

bist plain {
  cut core
  scan chains
  generator prpg
  patterns 100
  require coverage >= 50%
}

bist longer extends plain {
  patterns 20_000
  require power.peak <= 20%
}
`;

/** The folder's name holds a space and an accent, as a user's may. */
export function workspace(files: Record<string, string> = {}) {
  const entries = Object.entries({ 'core.bench': NETLIST, 'main.bist': SPEC, ...files });
  return `${scratch(Object.fromEntries(entries.map(([name, text]) => [`mon café/${name}`, text])))}/mon café`;
}

/** Call inside a `describe`. Gives a function that starts a server, which is stopped after the test. */
export function servers() {
  const clients: LspClient[] = [];
  afterEach(() => Promise.all(clients.splice(0).map((client) => client.stop())));
  return async (files?: Record<string, string>, options?: ClientOptions) => {
    clients.push(await LspClient.start(workspace(files), options));
    return clients.at(-1)!;
  };
}
