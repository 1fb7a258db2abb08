/** The figures of a scheme's supply, and of its extras. */
import type { Extras } from '../methods/supply/extras.js';
import type { Droop } from '../power/droop.js';
import type { Results } from './results.js';

type Unit = '%' | 'mV' | 'ps' | '';

export interface SupplyMetric {
  unit: Unit;
  optional: true;
  detail: boolean;
  help: string;
  needs: keyof Results;
  wants: string;
  estimate?: string;
  read(results: Results): number | undefined;
}

const SUPPLY = 'a supply';
const TIERS = 'a supply with two tiers';
const TIMED = 'a supply, and a test that is at speed or has no scan';
const POINTS = 'test points, stuck-at faults and a supply with two tiers';
const [VIAS, SEQUENCE, SDQL] = ['via_bist', 'droop_test', 'sdql'].map((method) => `'extra ${method}()'`);
const SWITCHING = 'Weighted switching activity of the average launch or capture clock, on the';
const LOCALISED = 'Detected faults that a scan cell on their own tier sees,';
const ESCAPES = 'An estimate of the chips in a million with a small delay defect that the test misses,';

export const SUPPLY_METRICS = {
  droop: {
    ...ofDroop(
      'mV',
      SUPPLY,
      'An IR estimate of the worst supply droop on a launch or capture clock.',
      (droop) => 1000 * droop.worst,
    ),
    detail: false,
  },
  risky: {
    ...ofDroop(
      '',
      SUPPLY,
      "Patterns that risk yield loss: by the IR estimate they miss the clock under their own droop, or pass the supply's limit.",
      (droop) => droop.risky,
    ),
    detail: false,
  },
  risky_at_worst: ofDroop(
    '',
    TIMED,
    'Patterns that would miss the clock under the worst droop of the test, by the IR estimate.',
    ({ timing }) => timing?.riskyAtWorst,
  ),
  slack: ofDroop(
    'ps',
    TIMED,
    'The least slack of a pattern under its own droop, by the IR estimate.',
    ({ timing }) => timing?.slack,
  ),
  delay: {
    ...ofDroop(
      'ps',
      TIMED,
      'An estimate of the longest delay that a pattern sensitises, without droop.',
      ({ timing }) => timing?.delay,
    ),
    estimate: 'estimated',
  },
  'switching.top': switching(0, SUPPLY, `${SWITCHING} top tier.`),
  'switching.bottom': switching(1, TIERS, `${SWITCHING} bottom tier.`),
  'localised.with_points': ofExtras(
    '%',
    POINTS,
    `${LOCALISED} observation points included.`,
    ({ localised }) => localised?.withPoints,
  ),
  'localised.without_points': ofExtras(
    '%',
    POINTS,
    `${LOCALISED} observation points left out.`,
    ({ localised }) => localised?.withoutPoints,
  ),
  'vias.count': ofExtras('', VIAS, 'Signal vias between the tiers.', ({ vias }) => vias?.count),
  'vias.stuck_at': ofExtras(
    '%',
    VIAS,
    'Stuck-at faults on vias that the via test detects.',
    ({ vias }) => vias?.coverage.stuckAt,
  ),
  'vias.shorts': ofExtras(
    '%',
    VIAS,
    'Shorts between neighbouring vias that the via test detects.',
    ({ vias }) => vias?.coverage.shorts,
  ),
  'vias.opens': ofExtras(
    '%',
    VIAS,
    'Open vias that the via test detects, whichever value they float to.',
    ({ vias }) => vias?.coverage.opens,
  ),
  'vias.area': ofExtras(
    '',
    VIAS,
    'The via test in gate equivalents. It is not part of `area`.',
    ({ vias }) => vias?.area,
  ),
  'droop_test.quiet': ofExtras(
    '%',
    SEQUENCE,
    'Nets that toggle on a clock of the quiet phase.',
    ({ sequence }) => sequence?.quiet,
  ),
  'droop_test.busy': ofExtras(
    '%',
    SEQUENCE,
    'Nets that toggle on a clock of the busy phase.',
    ({ sequence }) => sequence?.busy,
  ),
  'droop_test.random': ofExtras(
    '%',
    SEQUENCE,
    'Nets that toggle on a clock of random inputs, sampled over 5,120 clocks.',
    ({ sequence }) => sequence?.random,
  ),
  'droop_test.aggressors': ofExtras(
    '',
    SEQUENCE,
    'Aggressors that switch with the victim.',
    ({ sequence }) => sequence?.switching.length,
  ),
  'sdql.nominal': {
    ...ofExtras('', SDQL, `${ESCAPES} at nominal delays.`, ({ quality }) => quality?.nominal),
    estimate: 'estimated',
  },
  'sdql.slowed': {
    ...ofExtras('', SDQL, `${ESCAPES} with the tiers slowed.`, ({ quality }) => quality?.slowed),
    estimate: 'estimated',
  },
};

function ofDroop(unit: Unit, wants: string, help: string, read: (droop: Droop) => number | undefined): SupplyMetric {
  const fixed = { optional: true, detail: true, needs: 'activity', estimate: 'IR estimate' } as const;
  return { ...fixed, unit, wants, help, read: ({ activity }) => activity?.droop && read(activity.droop) };
}

function switching(tier: number, wants: string, help: string): SupplyMetric {
  return { ...ofDroop('%', wants, help, ({ tiers }) => tiers.at(tier)?.switching), estimate: undefined };
}

function ofExtras(unit: Unit, wants: string, help: string, read: (extras: Extras) => number | undefined): SupplyMetric {
  const fixed = { optional: true, detail: true, needs: 'outline' } as const;
  return { ...fixed, unit, wants, help, read: ({ outline }) => outline.extras && read(outline.extras) };
}
