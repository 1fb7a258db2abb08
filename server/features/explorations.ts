import { URI } from 'langium';
import type { WorkDoneProgressServerReporter } from 'vscode-languageserver';
import { MessageType, ShowMessageNotification } from 'vscode-languageserver';
import type { FrontPoint, FrontView } from '../../engine/explore/view.js';
import { DEFAULT_SECONDS } from '../../engine/explore/view.js';
import type { SchemePlan } from '../../engine/flow/plan.js';
import { fingerprint } from '../../engine/flow/plan.js';
import { SpecReader } from '../../language/load-spec.js';
import { problemsOf } from '../live/job-client.js';
import type { Progress } from '../live/job-messages.js';
import type { Session } from '../live/session.js';
import { FrontChanged } from '../protocol.js';
import type { BistServices, BistSharedServices } from '../services.js';

interface Exploring {
  uri: string;
  view: FrontView;
  cancel: AbortController;
  /** The text that the last choice put into the spec. */
  written?: string;
}

/** How many candidates a client without the plot is offered. */
const OFFERED = 3;

/** The latest search of each spec, and the edits that take its candidates. */
export class Explorations {
  private readonly latest = new Map<string, Exploring>();
  private readonly reader = new SpecReader();

  constructor(private readonly shared: BistSharedServices) {}

  /** Resolves with the front when the search has ended, however it ends. */
  async start(session: Session, scheme: SchemePlan, bounds: { seconds?: number; trials?: number }): Promise<FrontView> {
    const { uri } = session;
    const { trials, seconds = trials === undefined ? DEFAULT_SECONDS : undefined } = bounds;
    const order = { file: URI.parse(uri).fsPath, texts: this.textsOf(uri), scheme, seconds, trials };
    const status = `Running ${scheme.name} as it is`;
    const view = { scheme: scheme.name, running: true, status, warnings: [], metrics: [], limits: [], points: [] };
    const search: Exploring = { uri, view, cancel: new AbortController() };
    this.cancel(uri);
    this.latest.set(uri, search);
    this.show(search, view);
    const bar = await this.progressBar(search);
    const onProgress = ({ fraction, front }: Progress): void => {
      bar?.report(Math.floor(100 * fraction), front?.status ?? '');
      this.show(search, front ?? {});
    };
    try {
      this.show(
        search,
        await this.shared.live.Jobs.run('explore', order, { signal: search.cancel.signal, onProgress }),
      );
    } catch (error) {
      const failure = search.cancel.signal.aborted ? [] : problemsOf(error, scheme.at).map(({ message }) => message);
      const warnings = [...failure, 'The search was stopped early. What it had found is kept.'];
      this.show(search, { running: false, warnings });
    }
    bar?.done();
    if (!this.shared.live.Preferences.showsReport && this.latest.get(uri) === search) {
      void this.offer(search);
    }
    return search.view;
  }

  /** Without a name, whichever scheme is being explored. */
  cancel(uri: string, scheme?: string): void {
    const search = this.latest.get(uri);
    if (search && (scheme ?? search.view.scheme) === search.view.scheme) {
      search.cancel.abort();
    }
  }

  /** Appends a candidate to the spec, in place of the one chosen before if that stands as it was written. */
  async choose(uri: string, name: string | undefined): Promise<boolean> {
    const search = this.latest.get(uri);
    const point = search?.view.points.find((each) => each.name === name);
    const document = this.shared.workspace.TextDocuments.get(uri);
    if (!search || !point || !document) {
      return this.decline(`The last search of this spec has no candidate named '${name}'.`);
    }
    const text = document.getText();
    const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
    const newText = point.source.replaceAll('\n', lineEnd);
    const replacing = (old = ''): { start: number; end: number } => {
      const start = text.lastIndexOf(old);
      return start < 0 ? replacing() : { start, end: start + old.length };
    };
    // The earlier choice stays if the spec has come to depend on it.
    const place = [replacing(search.written), replacing()].find(({ start, end }) =>
      this.stillHolds(point, uri, text.slice(0, start) + newText + text.slice(end)),
    );
    if (!place) {
      const cause = `The spec has errors, or has changed so that the figures of ${point.name} no longer hold.`;
      return this.decline(`${cause} Undo the change, or search again.`);
    }
    const range = { start: document.positionAt(place.start), end: document.positionAt(place.end) };
    const edit = { label: `Add ${point.name}`, edit: { changes: { [uri]: [{ range, newText }] } } };
    const answer = await this.shared.lsp.Connection?.workspace.applyEdit(edit);
    if (answer?.applied === false) {
      return false;
    }
    search.written = newText;
    this.show(search, { chosen: point.name });
    return true;
  }

  private stillHolds(point: FrontPoint, uri: string, text: string): boolean {
    const file = URI.parse(uri).fsPath;
    const texts = { ...this.textsOf(uri), [file]: text };
    const { plan } = this.reader.read(file, (path) => texts[path]);
    const scheme = plan?.schemes.find(({ name }) => name === point.name);
    return scheme !== undefined && fingerprint(scheme.test) === point.fingerprint;
  }

  /** The spec and what it imports, as the editor has them. */
  private textsOf(uri: string): Record<string, string> {
    const { ServiceRegistry, workspace } = this.shared;
    const { Imports } = (ServiceRegistry.all[0] as BistServices).references;
    const root = workspace.LangiumDocuments.getDocument(URI.parse(uri))?.parseResult.value;
    const documents = root ? Imports.specsSeenFrom(root).flatMap((spec) => spec.$document ?? []) : [];
    return Object.fromEntries(documents.map((each) => [each.uri.fsPath, each.textDocument.getText()]));
  }

  private show(search: Exploring, change: Partial<FrontView>): void {
    search.view = { ...search.view, ...change };
    if (this.latest.get(search.uri) === search) {
      void this.shared.lsp.Connection?.sendNotification(FrontChanged, { uri: search.uri, front: search.view });
    }
  }

  private async progressBar({ view, cancel }: Exploring): Promise<WorkDoneProgressServerReporter | undefined> {
    const bar = await this.shared.lsp.Connection?.window.createWorkDoneProgress().catch(() => undefined);
    bar?.begin(`Finding a scheme for ${view.scheme}`, 0, undefined, true);
    bar?.token.onCancellationRequested(() => cancel.abort());
    return bar;
  }

  private async offer({ uri, view }: Exploring): Promise<void> {
    const actions = view.points.slice(0, OFFERED).map(({ name, summary }) => ({ title: `Add ${name}: ${summary}` }));
    const message = [`${view.status}.`, ...view.warnings].join(' ');
    const picked = await this.shared.lsp.Connection?.window.showInformationMessage(message, ...actions);
    const point = view.points[actions.findIndex(({ title }) => title === picked?.title)];
    if (point) {
      await this.choose(uri, point.name);
    }
  }

  private decline(message: string): false {
    void this.shared.lsp.Connection?.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message,
    });
    return false;
  }
}
