import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual, promisify } from 'node:util';
import { choicesFor } from '../../engine/explore/choices.js';
import type { Candidate } from '../../engine/explore/front.js';
import { meetsAll, shortfallOf } from '../../engine/explore/front.js';
import { recipeOf } from '../../engine/explore/recipe.js';
import { draftOf } from '../../engine/explore/source.js';
import type { MetricName } from '../../engine/flow/metrics.js';
import { formatMetric, formatSignature, metric } from '../../engine/flow/metrics.js';
import type { SchemePlan } from '../../engine/flow/plan.js';
import { judge } from '../../engine/flow/requirements.js';
import type { CompleteResults, Results } from '../../engine/flow/results.js';
import { SpecReader } from '../../language/load-spec.js';
import { explore } from '../../server/host/explore.js';
import type { Runner } from '../../server/host/runner.js';
import { SHARED } from '../../test/support/paths.js';
import { newRunner } from '../../test/support/runner.js';
import type { Page } from './page.js';
import { markdownTable } from './page.js';

const TRIALS = {
  'itc99/b11': 24,
  'itc99/b14': 4,
  'iscas89/s5378': 24,
  'iscas89/s13207': 8,
  'iscas89/s38417': 4,
};
const FIGURES: MetricName[] = ['test_coverage', 'shift.average', 'power.peak', 'cycles', 'area'];
const reader = new SpecReader();
const run = promisify(execFile);

type Row = (string | number)[];

export const exploration: Page = async () => {
  const folder = await mkdtemp(path.join(tmpdir(), 'bistro-'));
  const schemes: Row[] = [];
  const searches: Row[] = [];
  for (const [circuit, trials] of Object.entries(TRIALS)) {
    const study = new Study(circuit, folder);
    const { best, seconds } = await study.search(trials);
    const { isSame, files } = await study.repeat(best);
    const passes = await passesInVerilator(best, files);
    searches.push([study.name, trials, ...seconds, isSame ? 'yes' : 'no', passes ? 'passes' : 'fails']);
    console.error(searches.at(-1)?.join(' '));
    schemes.push(...(await study.comparison(best)));
  }
  await rm(folder, { recursive: true });
  return [
    '# Finding a scheme: results',
    'Each circuit has 16 chains. The plain scheme is the default LFSR for 10,000 patterns, and ' +
      "[`bistro explore`](../explore.md) is asked for a `test_coverage` of 99.5% at 75% of that scheme's `shift.average`.",
    '## What it finds',
    'The best single method is the generator that, with its default parameters and 10,000 patterns, comes nearest to ' +
      'the two requirements. Orders, test points and top-offs were not run singly.',
    markdownTable(['Circuit', 'Scheme', ...FIGURES, 'Meets both'], schemes),
    '## How long it takes',
    `Times are CPU seconds on one thread (${cpus()[0].model.trim()}), from reading the netlist on. The search is bounded ` +
      'by `--trials`, so that the answers can be repeated; more trials can find smaller schemes. The answer was then ' +
      'appended to the spec, simulated afresh, and its testbench run in Verilator.',
    markdownTable(['Circuit', 'Trials', 'First to meet both', 'Whole search', 'Same figures', 'Verilator'], searches),
  ];
};

class Study {
  readonly name: string;
  private readonly file: string;
  private readonly text: string;
  private readonly runner = newRunner();

  constructor(
    circuit: string,
    private readonly folder: string,
  ) {
    this.name = path.basename(circuit);
    this.file = path.join(folder, this.name, 'spec.bist');
    this.text = `cut c from "${path.join(SHARED, 'benchmarks', circuit)}.bench"
      scan chains for c { count 16 }
      bist plain { scan chains }
      bist goal extends plain { require test_coverage >= 99.5%  require shift.average <= 75% of plain }`;
  }

  async search(trials: number): Promise<{ best: Candidate; seconds: string[] }> {
    const started = cpuSeconds();
    const elapsed = (): string => (cpuSeconds() - started).toFixed(1);
    let first: string | undefined;
    const order = { file: this.file, texts: { [this.file]: this.text }, scheme: this.lastScheme(), trials };
    const { candidates } = await explore(order, this.runner, {
      onProgress: (found) => (first ??= found.candidates.some(meetsAll) ? elapsed() : undefined),
    });
    console.error(`${this.name}: ${candidates[0].summary}, first after ${first} s of ${elapsed()}`);
    return { best: candidates[0], seconds: [first ?? 'none', elapsed()] };
  }

  /** With a runner that has seen nothing of the search. */
  async repeat(best: Candidate): Promise<{ isSame: boolean; files: string[] }> {
    const runner = newRunner();
    const scheme = this.lastScheme(best.source);
    const results = await simulate(scheme, runner);
    const { files } = await runner.write(scheme, ['verilog', 'testbench'], this.folder);
    const figuresOf = (each: Results): unknown[] => FIGURES.map((name) => metric(name).read(each));
    return { isSame: isDeepStrictEqual(figuresOf(results), figuresOf(best.results)), files };
  }

  async comparison(best: Candidate): Promise<Row[]> {
    const goal = this.lastScheme();
    const plain = await this.quickly(goal);
    const shortfall = (results: Results): number =>
      shortfallOf(
        goal.requirements.map((requirement) => ({
          requirement,
          verdict: judge(requirement, results, plain) ?? { met: false, message: '' },
        })),
      );
    const singles: { summary: string; scheme: SchemePlan; results: Results }[] = [];
    for (const generator of choicesFor('generator', 'test-per-scan', { power: [] })) {
      const { source, summary } = draftOf({ ...recipeOf(goal.test), generator }, 'single', goal);
      const scheme = this.lastScheme(source);
      // A generator changes no fault's class, so the ranking can borrow the plain scheme's.
      const results = { ...(await this.quickly(scheme, false)), classification: plain.classification };
      singles.push({ summary, scheme, results });
    }
    const [single] = singles.sort((a, b) => shortfall(a.results) - shortfall(b.results));
    const row = (circuit: string, scheme: string, results: Results): Row => [
      circuit,
      scheme,
      ...FIGURES.map((name) => formatMetric(name, metric(name).read(results) ?? NaN)),
      shortfall(results) === 0 ? 'yes' : 'no',
    ];
    return [
      row(this.name, 'Plain', plain),
      row('', `Best single: ${quoted(single.summary)}`, await this.quickly(single.scheme)),
      row('', `Found: ${quoted(best.summary)}`, best.results),
    ];
  }

  private quickly(scheme: SchemePlan, classifies = true): Promise<CompleteResults> {
    return simulate({ ...scheme, test: { ...scheme.test, skipsAdvice: true } }, this.runner, classifies);
  }

  private lastScheme(appended = ''): SchemePlan {
    const { plan, problems } = reader.read(this.file, () => this.text + appended);
    const scheme = plan?.schemes.at(-1);
    if (!scheme) {
      throw new Error(problems[0].message);
    }
    return scheme;
  }
}

async function passesInVerilator({ name, results }: Candidate, files: string[]): Promise<boolean> {
  const cwd = path.dirname(files[0]);
  const sources = files.filter((file) => file.endsWith('.v'));
  const options = ['--binary', '-Wno-fatal', '-Wno-lint', '-Wno-style', '--top-module', `${name}_tb`];
  await run('verilator', [...options, '-o', 'test', ...sources], { cwd, maxBuffer: 2 ** 26 });
  const { stdout } = await run(path.join(cwd, 'obj_dir/test'));
  return stdout.includes(
    `PASS signature=${formatSignature(results.grading.signature, results.outline.signatureWidth)}`,
  );
}

async function simulate(scheme: SchemePlan, runner: Runner, classifies = true): Promise<CompleteResults> {
  return {
    outline: await runner.outline(scheme),
    grading: await runner.grade(scheme),
    activity: await runner.measurePower(scheme),
    classification: classifies ? await runner.classify(scheme, 'thorough') : undefined,
  };
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function quoted(summary: string): string {
  const items = summary.replace(/\w+_prpg/g, 'prpg').split('  ');
  return items.map((item) => `\`${item}\``).join(', ');
}
