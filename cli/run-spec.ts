/** The steps that `bistro run` and `bistro merge` share. */
import path from 'node:path';
import type { Command } from 'commander';
import type { Problem } from '../engine/circuit/problem.js';
import { faultName } from '../engine/faults/stuck-at.js';
import type { Diligence } from '../engine/flow/classification.js';
import { diligenceFor } from '../engine/flow/classification.js';
import type { Plan, SchemePlan } from '../engine/flow/plan.js';
import { judge } from '../engine/flow/requirements.js';
import type { CompleteResults } from '../engine/flow/results.js';
import { powerSampleFor } from '../engine/power/sample.js';
import type { Precision, Runner, Subject } from '../server/host/runner.js';
import { writeJunit } from './junit.js';
import type { CommonOptions } from './options.js';
import { jsonOption, threadsOption } from './options.js';
import { Exit, print, printJson, printProblems, problemsJson, showProgress } from './output.js';
import type { SchemeRun } from './scheme-runs.js';
import { schemeJson, schemesText } from './scheme-runs.js';
import type { CheckedSpec } from './spec.js';
import { checkSpec, narrowed } from './spec.js';

/** The options that decide what a run finds out. A shard records them. */
export interface RunChoices {
  scheme?: string;
  masked?: boolean;
  classify?: boolean;
}

export interface RunOptions extends CommonOptions, RunChoices {
  emit: boolean;
  root?: string;
  junit?: string;
  samplePower?: boolean;
}

/** How hard a run works for its figures. */
interface Effort {
  diligence: Diligence;
  precision: Precision;
}

export function takingRunOptions(command: Command): Command {
  return command
    .option('--scheme <name>', 'run this scheme alone')
    .option('--no-emit', 'generate no files')
    .option('--root <folder>', "the folder that files may be written in (default: the spec's)")
    .option('--classify', 'find the redundant faults, and so test_coverage, however long that takes')
    .option('--masked', 'name the detected faults that leave the signature unchanged')
    .option('--junit <file>', 'write the requirements as JUnit XML')
    .addOption(jsonOption())
    .addOption(threadsOption());
}

/** Narrows a spec to what is asked for, works out its designs, and prints its warnings. */
export async function prepareRun(read: CheckedSpec, choices: RunChoices, runner: Runner): Promise<CheckedSpec> {
  const chosen = narrowed(read.plan, choices.scheme);
  const spec = await checkSpec({ ...read, plan: choices.masked ? findingMasked(chosen) : chosen }, runner);
  printProblems(spec.problems);
  return spec;
}

/** Simulates what the runner does not know yet, writes the files, prints the outcome and sets the exit code. */
export async function completeRun({ plan, problems }: CheckedSpec, options: RunOptions, runner: Runner): Promise<void> {
  const diligence = options.classify ? 'thorough' : diligenceFor(plan.schemes);
  const precision = options.samplePower ? 'sampled' : 'exact';
  const runs: SchemeRun[] = [];
  for (const scheme of plan.schemes) {
    runs.push(await runScheme(scheme, { diligence, precision }, runner));
  }
  const folder = path.dirname(plan.file);
  const late = options.emit
    ? await writeFiles(plan, runs, runner, path.resolve(options.root ?? folder), precision)
    : [];
  if (options.junit !== undefined) {
    await writeJunit(options.junit, plan.file, runs);
  }
  const remarks = runs.flatMap(remarksOnRequirements);
  if (options.json) {
    printJson({
      schemes: runs.map((each) => schemeJson(each, folder)),
      problems: problemsJson([...problems, ...late]),
    });
  } else {
    print(...schemesText(runs));
  }
  printProblems([...late, ...remarks]);
  process.exitCode = remarks.some(({ severity }) => severity === 'warning') ? Exit.Unmet : Exit.Well;
}

function findingMasked(plan: Plan): Plan {
  return {
    ...plan,
    schemes: plan.schemes.map((scheme) => ({ ...scheme, test: { ...scheme.test, findsMasked: true } })),
  };
}

async function runScheme(scheme: SchemePlan, effort: Effort, runner: Runner): Promise<SchemeRun> {
  const results = await simulate(scheme.name, scheme, effort, runner);
  const requirements: SchemeRun['requirements'] = [];
  for (const requirement of scheme.requirements) {
    const reference = requirement.of && (await simulate(requirement.of.name, requirement.of, effort, runner));
    const verdict = judge(requirement, results, reference);
    if (!verdict) {
      throw new Error(`The results lack ${requirement.metric}.`);
    }
    requirements.push({ requirement, verdict });
  }
  const { seconds } = await runner.circuit(scheme.test.cut);
  const { circuit, faults } = await runner.design(scheme);
  const masked = results.grading.masked?.map((fault) => faultName(circuit, faults, fault));
  return { scheme, results, requirements, masked, loadSeconds: seconds, files: [] };
}

async function simulate(
  name: string,
  subject: Subject,
  { diligence, precision }: Effort,
  runner: Runner,
): Promise<CompleteResults> {
  const couldSample = precision === 'exact' && powerSampleFor(await runner.design(subject)) !== undefined;
  const measuring = `Measuring the power of ${name}${couldSample ? ' (--sample-power is quicker)' : ''}`;
  return {
    outline: await runner.outline(subject),
    grading: await runner.grade(subject, { onProgress: ({ fraction }) => showProgress(`Grading ${name}`, fraction) }),
    activity: await runner.measurePower(subject, { onProgress: (done) => showProgress(measuring, done) }, precision),
    classification: await runner.classify(subject, diligence, {
      onProgress: ({ task, fraction }) => showProgress(task, fraction),
    }),
  };
}

async function writeFiles(
  plan: Plan,
  runs: SchemeRun[],
  runner: Runner,
  root: string,
  precision: Precision,
): Promise<Problem[]> {
  for (const { scheme } of runs) {
    await runner.checkWritable(scheme, scheme.emit.kinds, root);
  }
  const problems: Problem[] = [];
  for (const each of runs) {
    const written = await runner.write(each.scheme, each.scheme.emit.kinds, root, undefined, plan, precision);
    each.files = written.files;
    problems.push(...written.problems);
  }
  return problems;
}

/** A warning for each that is not met, and a note for each that only a sample meets. */
function remarksOnRequirements({ scheme, requirements }: SchemeRun): Problem[] {
  return requirements
    .filter(({ verdict }) => !verdict.met || verdict.unproved)
    .map(({ requirement, verdict }) => ({
      severity: verdict.met ? 'info' : 'warning',
      message: `${scheme.name}: ${verdict.message}`,
      at: requirement.at,
    }));
}
