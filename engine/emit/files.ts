import type { Design } from '../flow/design.js';
import type { EmitKind } from '../flow/plan.js';
import type { Grading, Outline } from '../flow/results.js';
import { formatSignature } from '../flow/metrics.js';
import { testerDataOf } from '../hardware/hardware.js';
import { segmentsOf } from '../hardware/wrapper.js';
import type { AccessFileKind } from '../methods/method.js';
import { methodOf } from '../methods/registry.js';
import { bistVerilog } from './bist-verilog.js';
import { cellsVerilog } from './cell-verilog.js';
import { chainLines } from './chain-list.js';
import { withCoreModels } from './core-model.js';
import { cutVerilog } from './cut-verilog.js';
import { droopTestbench, droopVectors } from './droop-sequence.js';
import { MARK } from './mark.js';
import type { Report } from './report-data.js';
import { reportPage } from './report-page.js';
import { stilText } from './stil.js';
import { testbenchVerilog } from './testbench.js';
import { streamLines } from './tester.js';
import { vectorLines } from './vectors.js';
import { viaTestbench, viaVerilog } from './via-verilog.js';

/** A graded scheme: all that its files are made from. */
export interface GradedScheme {
  name: string;
  design: Design;
  outline: Outline;
  grading: Grading;
  /** Needed only to read the content of the report's file. */
  report?: Report;
}

export interface GeneratedFile {
  name: string;
  /** Made as it is read, since vectors can be larger than memory. It starts with the scheme's stamp. */
  content: Iterable<string | Uint8Array>;
}

const EMITTERS: Record<EmitKind, (scheme: GradedScheme) => GeneratedFile[]> = {
  verilog: verilogFiles,
  testbench: testbenchFiles,
  stil: (scheme) => [{ name: `${scheme.name}.stil`, content: stamped('//', scheme, () => stilText(scheme.design)) }],
  report: (scheme) => [{ name: `${scheme.name}.html`, content: reportFile(scheme) }],
  vectors: vectorFiles,
  svf: (scheme) => accessFiles(scheme, 'svf'),
  bsdl: (scheme) => accessFiles(scheme, 'bsdl'),
  header: (scheme) => accessFiles(scheme, 'header'),
};

export function filesOf(scheme: GradedScheme, kinds: readonly EmitKind[]): GeneratedFile[] {
  return kinds.flatMap((kind) => [...EMITTERS[kind](scheme), ...extraFiles(scheme, kind)]);
}

/** Equal in the files that belong to one and the same test. */
export function stampOf({ name, outline, grading }: GradedScheme): string {
  const signature = formatSignature(grading.signature, outline.signatureWidth);
  return `${MARK} for scheme ${name}: signature ${signature} after ${outline.cycles} clocks.`;
}

function verilogFiles(scheme: GradedScheme): GeneratedFile[] {
  const { name, design, grading } = scheme;
  const cut = {
    moduleName: `${name}_cut`,
    segments: segmentsOf(design.chains),
    cleared: design.nonScan?.cleared,
    holdsOutputs: design.layout?.holdsOutputs,
  };
  const order = { name: `${name}.chains`, content: stamped('//', scheme, () => chainLines(design)) };
  return [
    verilogFile(scheme, 'cut', () => cutVerilog(design.circuit, cut)),
    verilogFile(scheme, 'bist', () => bistVerilog(name, design, grading.signature)),
    ...(design.searchedOrder ? [order] : []),
  ];
}

function testbenchFiles(scheme: GradedScheme): GeneratedFile[] {
  const { name, design, outline, grading } = scheme;
  const cells = cellsVerilog(withCoreModels(design));
  return [
    verilogFile(scheme, 'tb', () =>
      testbenchVerilog(name, design.circuit, outline, grading.signature, testerDataOf(design.hardware), design.access),
    ),
    ...(cells ? [verilogFile(scheme, 'cells', () => cells)] : []),
  ];
}

function vectorFiles(scheme: GradedScheme): GeneratedFile[] {
  const { name, design } = scheme;
  const tester = testerDataOf(design.hardware);
  return [
    { name: `${name}.pat`, content: stamped('*', scheme, () => vectorLines(design)) },
    ...(tester ? [{ name: `${name}.stream`, content: stamped('//', scheme, () => streamLines(tester)) }] : []),
  ];
}

function accessFiles(scheme: GradedScheme, kind: AccessFileKind): GeneratedFile[] {
  const { name, design, outline, grading } = scheme;
  const { access } = design;
  const file = access && methodOf(access.call, 'access', design.mode).files[kind];
  if (!file) {
    return [];
  }
  const text = (): string[] => [file.text({ name, ...access, signature: grading.signature, cycles: outline.cycles })];
  return [{ name: `${name}.${file.extension}`, content: stamped(file.comment, scheme, text) }];
}

/** Their testbenches end in `.vt`, so that `*.v` still names a single test. */
function extraFiles(scheme: GradedScheme, kind: EmitKind): GeneratedFile[] {
  const { name, design } = scheme;
  const { circuit, chains, layout, extras: { vias, sequence } = {} } = design;
  const file = (ending: string, comment: string, body: () => string[]): GeneratedFile => ({
    name: `${name}_${ending}`,
    content: stamped(comment, scheme, body),
  });
  const cut = { segments: segmentsOf(chains), holdsOutputs: layout?.holdsOutputs };
  const files: Partial<Record<EmitKind, (GeneratedFile | undefined)[]>> = {
    verilog: [vias && verilogFile(scheme, 'vias', () => viaVerilog(name, circuit, vias))],
    testbench: [
      vias && file('vias_tb.vt', '//', () => ['\n', viaTestbench(name, vias)]),
      sequence && file('droop_tb.vt', '//', () => ['\n', droopTestbench(name, circuit, cut, sequence)]),
    ],
    vectors: [sequence && file('droop.pat', '*', () => droopVectors(sequence))],
  };
  return files[kind]?.filter((each) => each !== undefined) ?? [];
}

function verilogFile(scheme: GradedScheme, suffix: string, text: () => string | Generator<string>): GeneratedFile {
  function* body(): Generator<string> {
    const pieces = text();
    yield '\n';
    yield* typeof pieces === 'string' ? [pieces] : pieces;
  }
  return { name: `${scheme.name}_${suffix}.v`, content: stamped('//', scheme, body) };
}

function* reportFile(scheme: GradedScheme): Generator<string> {
  if (!scheme.report) {
    throw new Error('The report has not been gathered.');
  }
  yield `<!-- ${stampOf(scheme)} Edits will be lost. -->\n`;
  yield reportPage({ report: scheme.report, select: scheme.name });
}

function* stamped(
  comment: string,
  scheme: GradedScheme,
  body: () => GeneratedFile['content'],
): Generator<string | Uint8Array> {
  yield `${comment} ${stampOf(scheme)} Edits will be lost.\n`;
  yield* body();
}
