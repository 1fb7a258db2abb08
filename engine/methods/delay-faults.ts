import type { LongestPaths } from '../atpg/longest-paths.js';
import { findLongestPaths } from '../atpg/longest-paths.js';
import type { Circuit } from '../circuit/circuit.js';
import { listSome, refuse } from '../circuit/problem.js';
import { atSpeedLayout, listPathFaults, listTransitionFaults } from '../faults/delay-faults.js';
import type { Detection, Path } from '../faults/path-delay.js';
import { DETECTIONS, pathName } from '../faults/path-delay.js';
import { listStuckAtFaults } from '../faults/stuck-at.js';
import type { AtSpeed } from '../hardware/pacer.js';
import type { ScanLayout } from '../sim/stimulus.js';
import { LOW_TRANSITION_TESTS } from './citations.js';
import type { Call, Parameter } from './declaration.js';
import type { TestSite } from './generator-site.js';
import type { FaultMethod } from './method.js';

export const MOST_PATHS = 10_000;

const CLOCKING: Parameter[] = [
  {
    name: 'launch',
    type: 'choice',
    choices: ['capture', 'shift'],
    default: 'capture',
    help: "Where the second vector comes from: the circuit's response to the first, or one more shift.",
  },
  { name: 'divider', type: 'integer', min: 2, max: 256, default: 4, help: 'Rated clocks for each shift.' },
];

export const transition: FaultMethod = {
  name: 'transition',
  slot: 'faults',
  summary: 'Lines that are slow to rise or to fall, tested at speed.',
  help:
    'Each line is taken to be so slow, in one direction, that it misses the next rated clock. A test has two vectors: ' +
    'the first sets the old value, and the second detects the line stuck at it. The hardware shifts on a divided clock, ' +
    'and launches and captures on two successive edges. Launch-on-capture holds the inputs, so it cannot test the lines ' +
    'that only they drive. Launch-on-shift can, but needs a scan enable that switches within one rated clock.',
  citation:
    'J. A. Waicukauski, E. Lindbloom, B. K. Rosen, V. S. Iyengar, "Transition Fault Simulation", IEEE Design & Test of Computers 4(2), 1987.',
  example: 'transition(launch: shift)',
  parameters: CLOCKING,
  modes: ['test-per-scan'],
  list: (_, circuit) => listStuckAtFaults(circuit, { collapse: false }),
  atSpeed(call, site) {
    const layout = layoutFor(call, site);
    return Promise.resolve({ layout, faults: listTransitionFaults(site.circuit, layout) });
  },
};

export const pathDelay: FaultMethod = {
  name: 'path_delay',
  slot: 'faults',
  summary: 'The longest paths that can be tested, at speed.',
  help:
    'A fault is a path from a scan cell to a scan cell, with a rise or a fall at its start, that is slow as a whole. ' +
    'The list holds the longest paths, counted in gates, that some load can test; longer ones that have no test are ' +
    'named. A weak non-robust test leaves every side input non-controlling, a strong one also makes every line of the ' +
    'path change, and a robust one fails whatever the other delays are. The hardware is that of transition.',
  citation: LOW_TRANSITION_TESTS,
  example: 'path_delay(paths: 100, launch: shift)',
  parameters: [
    { name: 'paths', type: 'integer', min: 1, max: MOST_PATHS, default: 100, help: 'How many to list.' },
    { name: 'detection', type: 'choice', choices: [...DETECTIONS], default: 'strong', help: 'What counts as a test.' },
    ...CLOCKING,
  ],
  modes: ['test-per-scan'],
  list: (_, circuit) => listStuckAtFaults(circuit, { collapse: false }),
  async atSpeed(call, site) {
    const layout = layoutFor(call, site);
    const request = { layout, detection: call.arguments.detection as Detection, count: call.arguments.paths as number };
    const found = await findLongestPaths(site.circuit, { ...request, pace: site.pace });
    const message = describePaths(site.circuit, found, request.detection);
    if (found.testable.length === 0) {
      refuse(call.at, `${message} Try the other launch, or a weaker detection.`);
    }
    site.problems.push({ severity: found.gaveUp ? 'warning' : 'info', message, at: call.at });
    return { layout, faults: listPathFaults(found.testable, request.detection, layout) };
  },
};

function layoutFor(call: Call, { layout, circuit }: TestSite): ScanLayout {
  const atSpeed = { launch: call.arguments.launch, divider: call.arguments.divider } as AtSpeed;
  if (!layout || layout.holdsOutputs) {
    refuse(call.at, "Output-holding scan cells cannot launch a transition at speed. Leave out the generator's 'hold'.");
  }
  if (atSpeed.launch === 'capture' && circuit.flipFlops.length === 0) {
    const fix = { kind: 'replace', title: 'Launch on shift', text: `${call.method}(launch: shift)` } as const;
    refuse(call.at, "A circuit without flip-flops cannot launch a transition by capture. Use 'launch: shift'.", fix);
  }
  return atSpeedLayout(layout, atSpeed);
}

const DETECTION_NAMES: Record<Detection, string> = {
  robust: 'robust',
  strong: 'strong non-robust',
  weak: 'weak non-robust',
};

export function describePaths(circuit: Circuit, found: LongestPaths, detection: Detection): string {
  const named = (paths: Path[]): string =>
    listSome(
      paths.map((path) => pathName(circuit, path)),
      2,
    );
  const { testable, untestable, aborted, gaveUp } = found;
  const kind = DETECTION_NAMES[detection];
  return [
    testable.length > 0
      ? `Found the ${testable.length} longest paths that have a ${kind} test.`
      : `Found no path with a ${kind} test.`,
    ...(gaveUp ? ['The search then reached the limit of its effort.'] : []),
    ...(untestable.length > 0 ? [`These paths, or beginnings of paths, have none: ${named(untestable)}.`] : []),
    ...(aborted.length > 0 ? [`These were given up on: ${named(aborted)}.`] : []),
  ].join(' ');
}
