import path from 'node:path';
import type { DocumentValidator, LangiumDocument } from 'langium';
import { URI } from 'langium';
import type { Diagnostic } from 'vscode-languageserver';
import { DiagnosticSeverity } from 'vscode-languageserver';
import type { Place, Problem } from '../../engine/circuit/problem.js';
import { startOfFile } from '../../engine/circuit/problem.js';
import type { Verdict } from '../../engine/flow/requirements.js';
import type { Spec } from '../../language/generated/ast.js';
import { lowerSpec } from '../../language/lower/spec.js';
import { fileOf, placeOf, toRange } from '../../language/places.js';
import { filesNamedIn } from '../host/files-of.js';
import type { LiveScheme } from '../live/live-scheme.js';
import type { Session } from '../live/session.js';
import type { BistServices } from '../services.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
} as const;

/** Shows the problems of a spec's text at once, and those that need the netlist or a simulation as they are found. */
export class BistValidator implements DocumentValidator {
  /** What each open spec has found wrong inside netlists. */
  private readonly inNetlists = new Map<string, Problem[]>();

  constructor(private readonly services: BistServices) {}

  async validateDocument(document: LangiumDocument<Spec>): Promise<Diagnostic[]> {
    const { shared, references } = this.services;
    const spec = document.parseResult.value;
    if (!shared.workspace.TextDocuments.get(document.uri)) {
      return lowerSpec(spec, references.Imports).problems.map((problem) => this.toDiagnostic(problem, spec));
    }
    return this.diagnose(shared.live.Sessions.update(document, references.Imports), spec);
  }

  /** Sends what has changed since the document was validated. */
  publish(session: Session): void {
    const { LangiumDocuments } = this.services.shared.workspace;
    const isOpen = this.services.shared.live.Sessions.get(session.uri) === session;
    const document = LangiumDocuments.getDocument(URI.parse(session.uri)) as LangiumDocument<Spec> | undefined;
    if (isOpen && document?.diagnostics) {
      const diagnostics = this.diagnose(session, document.parseResult.value);
      if (JSON.stringify(diagnostics) !== JSON.stringify(document.diagnostics)) {
        document.diagnostics = diagnostics;
        this.send(session.uri, diagnostics);
      }
    }
    const own = URI.parse(session.uri).fsPath;
    const elsewhere = session.problems.filter(({ at }) => at.file !== own && !at.file.endsWith('.bist'));
    this.publishInNetlists(session.uri, isOpen ? elsewhere : []);
  }

  /** A problem in another file is shown at the line of the spec that leads there. */
  toDiagnostic(problem: Problem, spec: Spec, session?: Session): Diagnostic {
    const { at, message } = problem;
    if (at.file === fileOf(spec)) {
      return diagnosticOf(problem);
    }
    const location = { uri: URI.file(at.file).toString(), range: toRange(at) };
    const located = `${path.basename(at.file)}:${at.line}:${at.column}: ${message}`;
    return {
      ...diagnosticOf({ ...problem, at: this.wayTo(at.file, spec, session), message: located }),
      relatedInformation: [{ location, message: 'The problem stands here.' }],
    };
  }

  private diagnose(session: Session, spec: Spec): Diagnostic[] {
    return [...session.problems, ...unmetRequirements(session), ...unprovedRequirements(session)].map((problem) =>
      this.toDiagnostic(problem, spec, session),
    );
  }

  private wayTo(file: string, spec: Spec, session?: Session): Place {
    const { Imports } = this.services.references;
    const named = filesNamedIn(session?.plan);
    const via = file.endsWith('.bist') ? undefined : (named.find((each) => each.path === file) ?? named[0])?.at;
    if (via?.file === fileOf(spec)) {
      return via;
    }
    const line = spec.imports.find((each) => {
      const imported = Imports.open(each);
      return (
        typeof imported !== 'string' &&
        Imports.specsSeenFrom(imported)
          .map(fileOf)
          .includes(via?.file ?? file)
      );
    });
    return line ? placeOf(line.file) : startOfFile(fileOf(spec));
  }

  private publishInNetlists(spec: string, problems: Problem[]): void {
    const before = this.inNetlists.get(spec) ?? [];
    if (JSON.stringify(before) === JSON.stringify(problems)) {
      return;
    }
    this.inNetlists.set(spec, problems);
    const all = [...this.inNetlists.values()].flat();
    for (const file of new Set([...before, ...problems].map(({ at }) => at.file))) {
      const distinct = new Map(
        all.filter(({ at }) => at.file === file).map((problem) => [JSON.stringify(problem), problem]),
      );
      this.send(URI.file(file).toString(), [...distinct.values()].map(diagnosticOf));
    }
  }

  private send(uri: string, diagnostics: Diagnostic[]): void {
    void this.services.shared.lsp.Connection?.sendDiagnostics({ uri, diagnostics });
  }
}

export function unmetRequirements(session: Session, schemes = session.schemes): Problem[] {
  return verdictProblems(session, schemes, 'warning', ({ met }) => !met);
}

/** Silence would say that they are met. */
function unprovedRequirements(session: Session): Problem[] {
  return verdictProblems(session, session.schemes, 'info', ({ met, unproved }) => met && unproved === true);
}

/** Each stands on its own line. An inherited line names the scheme that it speaks of. */
function verdictProblems(
  session: Session,
  schemes: LiveScheme[],
  severity: Problem['severity'],
  isShown: (verdict: Verdict) => boolean,
): Problem[] {
  return schemes.flatMap((scheme) =>
    scheme.plan.requirements.flatMap((requirement): Problem[] => {
      const verdict = session.verdict(scheme, requirement);
      if (!verdict || verdict.old || !isShown(verdict)) {
        return [];
      }
      const at = requirement.at.file === scheme.plan.at.file ? requirement.at : scheme.plan.at;
      const wayOut = verdict.unproved ? " 'Simulate to the end' gives the exact figure." : '';
      return [{ severity, at, message: `${scheme.plan.name}: ${verdict.message}${wayOut}` }];
    }),
  );
}

function diagnosticOf({ at, severity, message }: Problem): Diagnostic {
  return { range: toRange(at), severity: SEVERITIES[severity], message, source: 'bistro' };
}
