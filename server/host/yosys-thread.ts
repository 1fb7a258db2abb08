/** The program of the thread that runs Yosys once. */
import { parentPort, workerData } from 'node:worker_threads';
import { runYosys, type Tree } from '@yowasp/yosys';
import { NETLIST, type SynthesisJob, type SynthesisResult } from '../../engine/formats/rtl/job.js';

/** Yosys logs this for each level of the hierarchy, and would follow an endless one for ever. */
const NEXT_LEVEL = 'Analyzing design hierarchy';
const MOST_LEVELS = 100;

parentPort?.postMessage(await run(workerData as SynthesisJob));

async function run({ files, script }: SynthesisJob): Promise<SynthesisResult> {
  const chunks: Uint8Array[] = [];
  let levels = 0;
  const collect = (bytes: Uint8Array | null): void => {
    const chunk = Buffer.from(bytes ?? []);
    chunks.push(chunk);
    if (chunk.includes(NEXT_LEVEL) && ++levels > MOST_LEVELS) {
      throw new Error(`ERROR: Modules nest more than ${MOST_LEVELS} deep. Does one instantiate itself without end?`);
    }
  };
  const log = (): string => Buffer.concat(chunks).toString();
  try {
    const tree = treeOf({ ...files, 'script.ys': script });
    const written = await runYosys(['-Q', '-T', '-s', 'script.ys'], tree, { stdout: collect, stderr: collect });
    const netlist = written?.[NETLIST];
    return {
      netlist: netlist instanceof Uint8Array ? Buffer.from(netlist).toString() : (netlist as string),
      log: log(),
    };
  } catch (error) {
    const overflow = 'ERROR: The design nests too deeply. Does a module instantiate itself?';
    return { log: `${log()}\n${error instanceof RangeError ? overflow : (error as Error).message}` };
  }
}

function treeOf(files: Record<string, string>): Tree {
  const root: Tree = {};
  for (const [path, text] of Object.entries(files)) {
    const names = path.split('/');
    const folder = names
      .slice(0, -1)
      .reduce((parent, name) => (parent[name] = Object.hasOwn(parent, name) ? parent[name] : {}) as Tree, root);
    folder[names[names.length - 1]] = text;
  }
  return root;
}
