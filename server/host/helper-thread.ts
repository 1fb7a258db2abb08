/** The program of a helper thread: it joins in the jobs that its team sends. */
import { parentPort } from 'node:worker_threads';
import type { Circuit } from '../../engine/circuit/circuit.js';
import { startWork } from '../../engine/flow/work.js';
import type { Assignment, HelperReply } from './blocks.js';
import { BlockQueue } from './blocks.js';
import { paceOf } from './pace.js';

const circuits = new Map<number, Circuit>();

parentPort?.on('message', (assignment: Assignment) => {
  const { job } = assignment;
  const reply = (message: HelperReply): void => parentPort?.postMessage(message);
  help(assignment).then(reply, (error: unknown) => reply({ job, failure: String(error) }));
});

async function help({ job, kind, input, queue, circuitId, circuit, forget }: Assignment): Promise<HelperReply> {
  const known = circuit ?? circuits.get(circuitId);
  if (!known) {
    throw new Error('The circuit was never sent.');
  }
  circuits.set(circuitId, known);
  circuits.delete(forget ?? -1);
  const blocks = new BlockQueue(queue);
  if (blocks.closed) {
    return { job, blocks: 0 };
  }
  return { job, ...(await blocks.drain(startWork(kind, known, input), paceOf())) };
}
