import { listStuckAtFaults } from '../faults/stuck-at.js';
import type { FaultMethod } from './method.js';

export const stuckAt: FaultMethod = {
  name: 'stuck_at',
  slot: 'faults',
  summary: 'Single stuck-at faults, the default fault model.',
  help:
    'Each line of the circuit is taken to be stuck at 0 or at 1, one fault at a time. Faults that are equivalent by ' +
    'the structure of a gate count as one, named after the line nearest the outputs. Redundant faults stay in the total.',
  citation: 'M. Bushnell and V. Agrawal, "Essentials of Electronic Testing", Kluwer, 2002.',
  example: 'stuck_at(collapse: false)',
  parameters: [{ name: 'collapse', type: 'boolean', default: true, help: 'Count equivalent faults as one.' }],
  modes: ['test-per-clock', 'test-per-scan', 'non-scan'],
  list: (call, circuit) => listStuckAtFaults(circuit, { collapse: call.arguments.collapse !== false }),
};
