import { setTimeout as pause } from 'node:timers/promises';
import { Generated } from '../server/protocol.js';
import { LspClient } from '../test/support/lsp-client.js';
import { printHeader, printRow } from './section.js';

const FILE = 'design.bist';

/** In milliseconds. */
const BETWEEN_QUESTIONS = 20;
const LONGEST_STAGE = 600_000;

/** Opens, edits and saves a spec over standard input and output, and asks for hovers and completions all the while. */
export async function editorAtScale(folder: string, spec: string): Promise<void> {
  const client = await LspClient.start(folder);
  const shows = (pattern: RegExp) => async () => pattern.test(await client.lenses(FILE));
  try {
    printHeader('Editor', 'Takes', 'Answers', 'Median', 'Slowest');
    client.type(FILE, spec);
    await askUntil(client, 'Open, to cycles and area', shows(/cycles/));
    await askUntil(client, 'On to coverage', shows(/coverage \d/));
    await askUntil(client, 'On to sampled power', shows(/sampled/));
    client.replace(FILE, 'length 500', 'length 400');
    await askUntil(client, 'Edit the chains, to new figures', shows(/^Simulate to the end(?!.*old)/));
    client.save(FILE);
    await askUntil(client, 'Save', () => client.received.some(({ method }) => method === Generated.method));
  } finally {
    await client.stop();
  }
}

async function askUntil(client: LspClient, stage: string, isOver: () => boolean | Promise<boolean>): Promise<void> {
  const complete = (marked: string): Promise<unknown> =>
    client.ask('completion', FILE, { position: client.positionOf(FILE, marked) });
  const questions = [
    () => client.hover(FILE, 'bist pl|ain'),
    () => client.hover(FILE, 'cut co|re'),
    () => client.hover(FILE, 'in0|_0'),
    () => complete('require |power'),
    () => complete('constrain |in0'),
  ];
  const started = performance.now();
  const times: number[] = [];
  for (let over = false; !over; await pause(BETWEEN_QUESTIONS)) {
    const asked = performance.now();
    if (asked - started > LONGEST_STAGE) {
      throw new Error(`"${stage}" does not end: ${await client.lenses(FILE)}`);
    }
    // The look at the lenses counts too, or it would hide a server that is held up.
    await questions[times.length % questions.length]();
    over = await isOver();
    times.push(Math.round(performance.now() - asked));
  }
  times.sort((a, b) => a - b);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  printRow(stage, `${seconds} s`, times.length, `${times[times.length >> 1]} ms`, `${times.at(-1)} ms`);
}
