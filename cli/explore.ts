import path from 'node:path';
import type { Command } from 'commander';
import type { Problem } from '../engine/circuit/problem.js';
import { alignColumns } from '../engine/circuit/wording.js';
import { meetsAll } from '../engine/explore/front.js';
import { DEFAULT_SECONDS, describeSearch, LARGEST_BOUND, shownMetrics } from '../engine/explore/view.js';
import { formatMetric, metric } from '../engine/flow/metrics.js';
import type { SchemePlan } from '../engine/flow/plan.js';
import type { Exploration } from '../server/host/explore.js';
import { fileNamed, readText } from '../server/host/read-text.js';
import type { CommonOptions } from './options.js';
import { jsonOption, threadsOption, wholeNumber } from './options.js';
import { Exit, print, printJson, printProblems, problemsJson, showProgress } from './output.js';
import { runnerFor } from './runner.js';
import { schemeJson } from './scheme-runs.js';
import { readScheme } from './spec.js';

interface ExploreOptions extends CommonOptions {
  scheme?: string;
  seconds?: number;
  trials?: number;
}

const ROWS_SHOWN = 12;

export function addExplore(program: Command): void {
  program
    .command('explore')
    .description("search for schemes that meet a scheme's requirements; Ctrl-C keeps what has been found")
    .argument('<spec>', 'a .bist file')
    .option('--scheme <name>', 'the scheme to extend, where the spec has several')
    .option(
      '--seconds <n>',
      `search for this long (default: ${DEFAULT_SECONDS}, or no limit with --trials)`,
      wholeNumber(1, LARGEST_BOUND),
    )
    .option(
      '--trials <n>',
      'run this many schemes in full; gives the same answer every time',
      wholeNumber(1, LARGEST_BOUND),
    )
    .addOption(jsonOption())
    .addOption(threadsOption())
    .action(run);
}

async function run(spec: string, options: ExploreOptions): Promise<void> {
  const runner = runnerFor(options);
  const scheme = await readScheme(spec, options.scheme, runner);
  // Loaded here, so that commands which read no spec start without the parser.
  const { explore } = await import('../server/host/explore.js');
  const { trials, seconds = trials === undefined ? DEFAULT_SECONDS : undefined } = options;
  const file = path.resolve(spec);
  const order = { file, texts: await textsOf(file), scheme, seconds, trials };
  const cancel = new AbortController();
  // A second Ctrl-C finds no listener, and ends the process at once.
  process.once('SIGINT', () => cancel.abort());
  const found = await explore(order, runner, {
    signal: cancel.signal,
    onProgress: (standing) => showProgress(describeSearch(standing), standing.fraction),
  });
  const { binding, candidates } = found;
  const problems: Problem[] = [...found.problems];
  if (binding) {
    problems.push({ severity: 'warning', message: binding.message, at: binding.requirement.at });
  }
  if (options.json) {
    const { seconds: loadSeconds } = await runner.circuit(scheme.test.cut);
    printJson({ ...explorationJson(found, scheme, loadSeconds), problems: problemsJson(problems) });
  } else {
    print(...explorationText(found, scheme));
  }
  printProblems(problems);
  process.exitCode = candidates.some(meetsAll) ? Exit.Well : Exit.Unmet;
}

/** Read once, so that an edit made during the search does not reach it. */
async function textsOf(file: string): Promise<Record<string, string>> {
  const { loadSpec } = await import('../language/load-spec.js');
  const texts: Record<string, string> = {};
  await loadSpec(file, (each) => (texts[each] = readText(each, fileNamed(each).at)));
  return texts;
}

function explorationJson(found: Exploration, scheme: SchemePlan, loadSeconds: number): object {
  return {
    scheme: scheme.name,
    stopped: found.stopped,
    trials: found.trials,
    short_runs: found.shortRuns,
    binding: found.binding?.requirement.text ?? null,
    candidates: found.candidates.map((candidate) => ({
      ...schemeJson({ ...candidate, loadSeconds, files: [] }, ''),
      // Timings would make two equal answers differ, and no file is written.
      seconds: undefined,
      files: undefined,
      met: meetsAll(candidate),
      source: candidate.source,
    })),
  };
}

function explorationText(found: Exploration, scheme: SchemePlan): string[] {
  const { candidates } = found;
  if (candidates.length === 0) {
    return ['The search was cancelled before its first scheme had been run.'];
  }
  const columns = shownMetrics(scheme);
  const shown = candidates.slice(0, ROWS_SHOWN);
  const rows = shown.map(({ name, results, requirements }) => [
    name,
    ...columns.map((column) => {
      const value = metric(column).read(results);
      return value === undefined ? '-' : formatMetric(column, value);
    }),
    requirements.length > 0
      ? `${requirements.filter(({ verdict }) => verdict.met).length}/${requirements.length}`
      : '-',
  ]);
  const changes = ['changes', ...shown.map(({ summary }) => summary)];
  const rest = candidates.length - shown.length;
  return [
    ...alignColumns([['scheme', ...columns, 'met'], ...rows]).map((line, row) => `${line}  ${changes[row]}`),
    ...(rest > 0 ? [`and ${rest} more, which --json lists`] : []),
    '',
    `${describeSearch(found)}. To take the ${meetsAll(candidates[0]) ? 'smallest' : 'nearest'}, append this to the spec:`,
    candidates[0].source.trimEnd(),
  ];
}
