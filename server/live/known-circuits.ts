import type { CircuitSummary } from '../../engine/flow/circuit-summary.js';
import type { Findings } from '../../engine/flow/findings.js';
import type { Subject } from '../host/runner.js';
import type { JobClient } from './job-client.js';
import type { JobOptions } from './job-messages.js';

/** The circuits that the server still holds. Most edits change none, and a large one takes a while to receive. */
export class KnownCircuits {
  private readonly byId = new Map<string, WeakRef<CircuitSummary>>();

  constructor(private readonly jobs: JobClient) {}

  /** Works out a scheme's design. Its circuit is sent only if it is new. */
  async outline(subject: Subject, options: JobOptions): Promise<Findings> {
    const held = this.hold();
    const {
      id,
      circuit = held.get(id),
      outline,
    } = await this.jobs.run('outline', { subject, known: [...held.keys()] }, options);
    if (!circuit) {
      throw new Error('The circuit was never sent.');
    }
    this.byId.set(id, new WeakRef(circuit));
    return { circuit, results: { outline } };
  }

  private hold(): Map<string, CircuitSummary> {
    const held = new Map<string, CircuitSummary>();
    for (const [id, reference] of this.byId) {
      const circuit = reference.deref();
      if (circuit) {
        held.set(id, circuit);
      } else {
        this.byId.delete(id);
      }
    }
    return held;
  }
}
