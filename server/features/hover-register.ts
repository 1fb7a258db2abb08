import type { MarkupContent } from 'vscode-languageserver';
import { formatCount } from '../../engine/circuit/wording.js';
import { firstStates, periodOf, widthOf } from '../../engine/math/lfsr.js';
import { formatPolynomial } from '../../engine/math/polynomial.js';
import { primitivity } from '../../engine/math/primitive.js';
import type { RegisterPlan } from '../../engine/methods/declaration.js';
import type { Activity } from '../../engine/power/activity.js';
import { formatFactors, formatSeed } from '../../language/lower/register.js';
import type { LiveScheme } from '../live/live-scheme.js';
import { lfsrUnder } from '../live/live-scheme.js';
import { markOld, markSampled } from './figures.js';
import { codeBlock, literal, markdown, table } from './markdown.js';

const STATES_SHOWN = 4;
/** Toggles are counted over this many clocks, or one period where that is shorter. */
const CLOCKS_COUNTED = 1000;
/** Of a wider register, states are shown in hexadecimal and only the first cells' toggles are listed. */
const CELLS_SHOWN = 64;
const CELLS_PER_LINE = 8;

export function registerHelp(register: RegisterPlan, keyword: 'lfsr' | 'misr', users: LiveScheme[]): MarkupContent {
  const { name, polynomial, form, seed } = register;
  const head = codeBlock(`${keyword} ${name} { polynomial ${formatPolynomial(polynomial)} }`);
  const shape = `${widthOf(register)} cells, ${form} form, seed ${formatSeed(seed)}. ${describePolynomial(polynomial)}`;
  if (keyword === 'misr') {
    return markdown(head, shape);
  }
  const period = periodOf(register);
  return markdown(
    head,
    `${shape} ${describePeriod(period, widthOf(register))}`,
    generatorTransitions(users),
    'First states, C1 at the left:',
    codeBlock(describeFirstStates(register).join('\n'), 'text'),
    ...cellToggles(register, period),
  );
}

export function schemesFedBy(lfsr: RegisterPlan, schemes: LiveScheme[]): LiveScheme[] {
  return schemes.filter(({ plan }) => plan.test.generator && lfsrUnder(plan.test.generator)?.name === lfsr.name);
}

/** The transitions on each scheme's generator outputs, against those of the same test fed straight from the LFSR. */
export function generatorTransitions(schemes: LiveScheme[]): string | false {
  const compares = schemes.some((scheme) => scheme.plainRun);
  const rows = schemes.flatMap((scheme) => {
    const findings = scheme.latest('activity');
    const own = findings?.results.activity?.generator;
    if (!findings || !own) {
      return [];
    }
    const rate = own.steps === 0 ? '–' : `${((100 * own.transitions) / own.steps).toFixed(1)}%`;
    const row = [
      markOld(markSampled(scheme.plan.name, findings.results.activity), findings.old),
      formatCount(own.transitions),
      rate,
    ];
    return [compares ? [...row, ...againstPlain(scheme, findings.old ? undefined : own)] : row];
  });
  const head = ['generator of', 'transitions', 'rate', ...(compares ? ['plain LFSR', 'change'] : [])];
  return rows.length > 0 && table([head, ...rows]);
}

function againstPlain({ plainRun }: LiveScheme, own: Activity['generator'] | undefined): string[] {
  const activity = plainRun?.findings?.results.activity;
  const plain = activity?.generator.transitions;
  if (!own || !plain) {
    return [plainRun?.state === 'running' ? 'measuring' : '–', '–'];
  }
  const change = 100 * (own.transitions / plain - 1);
  return [markSampled(formatCount(plain), activity), `${change > 0 ? '+' : ''}${change.toFixed(1)}%`];
}

function describePolynomial(polynomial: bigint): string {
  const verdict = primitivity(polynomial);
  if (verdict === 'primitive') {
    return 'The polynomial is primitive.';
  }
  if (verdict === 'unproved') {
    return 'The polynomial is irreducible; that it is primitive is **unproved**.';
  }
  const factors = formatFactors(polynomial);
  return `The polynomial is **not primitive**${factors ? `: it is ${literal(factors)}` : ', though it has no factors'}.`;
}

function describePeriod(period: bigint | undefined, width: number): string {
  if (period === undefined) {
    return 'The period is unproved.';
  }
  const longest = `2^${width} − 1`;
  if (period !== (1n << BigInt(width)) - 1n) {
    return `The period from this seed is ${formatCount(period)}, of a possible ${longest}.`;
  }
  return `The period is ${longest}${width <= CELLS_SHOWN ? ` = ${formatCount(period)}` : ''}.`;
}

function describeFirstStates(register: RegisterPlan): string[] {
  const width = widthOf(register);
  return firstStates(register, STATES_SHOWN).map((state) =>
    width <= CELLS_SHOWN ? state.toString(2).padStart(width, '0') : formatSeed(state),
  );
}

function cellToggles(register: RegisterPlan, period: bigint | undefined): string[] {
  const width = widthOf(register);
  const wholePeriod = period !== undefined && period <= CLOCKS_COUNTED;
  const clocks = wholePeriod ? Number(period) : CLOCKS_COUNTED;
  const states = firstStates(register, clocks + 1);
  const changes = states.slice(1).map((state, clock) => (state ^ states[clock]).toString(2).padStart(width, '0'));
  const counts = Array.from({ length: Math.min(width, CELLS_SHOWN) }, (_, cell) =>
    String(changes.filter((change) => change[cell] === '1').length).padStart(4),
  );
  const lines: string[] = [];
  for (let first = 0; first < counts.length; first += CELLS_PER_LINE) {
    const some = counts.slice(first, first + CELLS_PER_LINE);
    lines.push(`C${first + 1}–C${first + some.length}`.padEnd(8) + some.join(' '));
  }
  const span = wholePeriod ? `one period of ${clocks} clocks` : `the first ${formatCount(clocks)} clocks`;
  return [`Toggles per cell in ${span}:`, codeBlock(lines.join('\n'), 'text')];
}
