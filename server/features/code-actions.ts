import { setTimeout as pause } from 'node:timers/promises';
import type { LangiumDocument } from 'langium';
import type { CodeActionProvider } from 'langium/lsp';
import type { CodeAction, CodeActionParams, Range } from 'vscode-languageserver';
import { CodeActionKind } from 'vscode-languageserver';
import type { Problem } from '../../engine/circuit/problem.js';
import * as ast from '../../language/generated/ast.js';
import { placeOf, toRange } from '../../language/places.js';
import type { Session } from '../live/session.js';
import { COMMANDS } from '../protocol.js';
import type { BistServices } from '../services.js';
import { unmetRequirements } from './diagnostics.js';
import { editFor } from './edits.js';
import { PatternFixes } from './pattern-fixes.js';

/** Milliseconds to wait for the check of the netlist and the design, whose fixes are otherwise left out. */
const LONGEST_WAIT = 5000;

/** Quick fixes for problems, better pattern counts, the search for a scheme, and writing a scheme's files. */
export class BistCodeActionProvider implements CodeActionProvider {
  private readonly patternFixes: PatternFixes;

  constructor(private readonly services: BistServices) {
    this.patternFixes = new PatternFixes(services.shared.live.Jobs);
  }

  async getCodeActions(document: LangiumDocument, { range, context }: CodeActionParams): Promise<CodeAction[]> {
    const session = this.services.shared.live.Sessions.get(document.uri);
    const wanted = ({ kind = '' }: Pick<CodeAction, 'kind'>): boolean =>
      context.only?.some((only) => kind.startsWith(only)) ?? true;
    // A save may wait for actions of other kinds, so that answer must come at once.
    if (!session || !wanted({ kind: CodeActionKind.QuickFix })) {
      return [];
    }
    // A fix is a place in the text, so it must come from the text as it is now.
    await Promise.race([session.settle(), pause(LONGEST_WAIT, undefined, { ref: false })]);
    const spec = document.parseResult.value as ast.Spec;
    const schemes = spec.blocks.filter(ast.isScheme).filter((scheme) => sharesLine(toRange(placeOf(scheme)), range));
    const actions = [
      ...session.freshProblems.flatMap((problem) => this.quickFix(problem, spec, session, range)),
      ...(await this.patternCounts(session, range, schemes)),
      ...this.searches(session, spec, range),
      ...schemes.flatMap((scheme) => (session.scheme(scheme.name) ? emitActions(session.uri, scheme.name) : [])),
    ];
    return document.parseResult.value === spec ? actions.filter(wanted) : [];
  }

  private quickFix(problem: Problem, spec: ast.Spec, session: Session, range: Range): CodeAction[] {
    const diagnostic = this.services.validation.DocumentValidator.toDiagnostic(problem, spec, session);
    const { fix, at } = problem;
    const edit =
      fix && sharesLine(diagnostic.range, range) && editFor(fix, at, this.services.shared.workspace.LangiumDocuments);
    return edit
      ? [{ title: fix.title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], isPreferred: true, edit }]
      : [];
  }

  /** Offered on an unmet requirement, once for each scheme that misses it. */
  private searches(session: Session, spec: ast.Spec, range: Range): CodeAction[] {
    const { DocumentValidator } = this.services.validation;
    const missing = (session.hasErrors ? [] : session.schemes).flatMap((scheme) => {
      const unmet = unmetRequirements(session, [scheme]).map((each) => DocumentValidator.toDiagnostic(each, spec));
      const diagnostics = unmet.filter((diagnostic) => sharesLine(diagnostic.range, range));
      return diagnostics.length > 0 ? [{ name: scheme.plan.name, diagnostics }] : [];
    });
    return missing.map(({ name, diagnostics }, index) => {
      const title = `Find a scheme that meets these requirements${index > 0 ? `, starting from ${name}` : ''}`;
      const command = { title, command: COMMANDS.explore, arguments: [session.uri, name] };
      return { title, kind: CodeActionKind.QuickFix, diagnostics, command };
    });
  }

  /** Offered on a scheme's name, its `patterns` and its requirements on coverage. */
  private async patternCounts(session: Session, range: Range, blocks: ast.Scheme[]): Promise<CodeAction[]> {
    const { workspace, live } = this.services.shared;
    const concerned = session.schemes.filter(({ plan }) => {
      const inBlock = blocks.some((block) => block.name === plan.name);
      const lines = plan.requirements.filter(({ metric }) => metric === 'coverage').map(({ at }) => at);
      const places = [plan.at, ...lines, ...(inBlock && plan.test.patterns ? [plan.test.patterns.at] : [])];
      return places.some((at) => at.file === plan.at.file && sharesLine(toRange(at), range));
    });
    const offers = await Promise.all(concerned.map((scheme) => this.patternFixes.of(scheme, session)));
    return offers.flat().flatMap((offer): CodeAction[] => {
      const action = { title: offer.title, kind: CodeActionKind.QuickFix };
      if ('kind' in offer) {
        return [{ ...action, edit: editFor(offer, offer.block, workspace.LangiumDocuments) }];
      }
      const showsDisabled = live.Preferences.capabilities.textDocument?.codeAction?.disabledSupport;
      return showsDisabled ? [{ ...action, disabled: { reason: offer.reason } }] : [];
    });
  }
}

function emitActions(uri: string, scheme: string): CodeAction[] {
  const choices = { Verilog: ['verilog', 'testbench'], vectors: ['vectors'] };
  return Object.entries(choices).map(([what, kinds]) => {
    const title = `Emit ${what} for ${scheme}`;
    return { title, command: { title, command: COMMANDS.emit, arguments: [uri, scheme, kinds] } };
  });
}

function sharesLine(a: Range, b: Range): boolean {
  return a.start.line <= b.end.line && b.start.line <= a.end.line;
}
