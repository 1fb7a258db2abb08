import type { LangiumDocument } from 'langium';
import { URI } from 'langium';
import { Emitter, FileChangeType } from 'vscode-languageserver';
import type { CutPlan } from '../../engine/circuit/cut-plan.js';
import type { Plan } from '../../engine/flow/plan.js';
import type { Spec } from '../../language/generated/ast.js';
import type { Imports } from '../../language/imports.js';
import { lowerSpec } from '../../language/lower/spec.js';
import { resolvePath } from '../../language/places.js';
import type { Settings } from '../protocol.js';
import type { BistSharedServices } from '../services.js';
import { FileWatcher } from './file-watcher.js';
import { filesNamedIn } from '../host/files-of.js';
import { KnownCircuits } from './known-circuits.js';
import type { Run } from './run.js';
import { filesReadBy, Runs } from './runs.js';
import { Session } from './session.js';

export interface Change {
  session: Session;
  what: 'results' | 'progress' | 'closed';
}

/** The open specs. Keeps their runs in step with their text, the files that they read and the settings. */
export class Sessions {
  private readonly open = new Map<string, { session: Session; imports: string[] }>();
  private readonly runs: Runs;
  /** Runs that a save waits for. They go on even if an edit outdates them. */
  private readonly held: Run[] = [];
  private readonly watcher = new FileWatcher((file, exists) => this.fileChanged(file, exists));
  private readonly changes = new Emitter<Change>();
  readonly onChange = this.changes.event;

  constructor(private readonly services: BistSharedServices) {
    const { Jobs, Preferences } = services.live;
    this.runs = new Runs({
      jobs: Jobs,
      circuits: new KnownCircuits(Jobs),
      budget: () => Preferences.settings.liveBudget,
      log: (message) => services.lsp.Connection?.console.log(message),
      changed: (run, what) => this.runChanged(run, what),
    });
    Preferences.onChange((before) => this.settingsChanged(before));
  }

  get all(): Session[] {
    return [...this.open.values()].map(({ session }) => session);
  }

  get(uri: URI | string): Session | undefined {
    return this.open.get(URI.parse(uri.toString()).toString())?.session;
  }

  /** Call when an open document, or one that it imports, has been parsed anew. */
  update(document: LangiumDocument<Spec>, imports: Imports): Session {
    const uri = document.uri.toString();
    const spec = document.parseResult.value;
    const session = this.get(uri) ?? new Session(uri, this.services.live.Jobs, this.runs, (it) => this.checked(it));
    const lines = imports.specsSeenFrom(spec).flatMap((each) => each.imports.filter((line) => line.file));
    this.open.set(uri, { session, imports: lines.map((line) => resolvePath(line.file).path) });
    session.update(lowerSpec(spec, imports));
    this.tidy();
    this.tell(session);
    return session;
  }

  close(uri: string): void {
    const session = this.get(uri);
    if (session) {
      session.close();
      this.open.delete(session.uri);
      this.tell(session, 'closed');
      this.tidy();
    }
  }

  /** Keeps `runs` going until `work` is done. */
  async holding<T>(runs: Run[], work: () => Promise<T>): Promise<T> {
    this.held.push(...runs);
    try {
      return await work();
    } finally {
      runs.forEach((run) => this.held.splice(this.held.indexOf(run), 1));
      this.tidy();
    }
  }

  tell(session: Session, what: Change['what'] = 'results'): void {
    this.changes.fire({ session, what });
  }

  private checked(session: Session): void {
    this.tidy();
    this.services.live.Netlists.prepare();
    this.tell(session);
  }

  /** Looks again at the files of these specs, and tries again what has failed. */
  reconsider(sessions: Session[]): void {
    sessions.forEach((session) => session.update());
    this.tidy();
    sessions.forEach((session) => this.tell(session));
  }

  private tidy(): void {
    this.runs.keepOnly(new Set([...this.held, ...this.all.flatMap((session) => session.runs)]));
    const files = [...this.open.values()].flatMap(({ session, imports }) => [...imports, ...filesOf(session)]);
    this.watcher.watchOnly(files);
    this.services.live.Netlists.keepOnly(this.all.flatMap(({ plan }) => (plan ? cutsOf(plan) : [])));
  }

  private runChanged(run: Run, what: 'results' | 'progress'): void {
    for (const session of this.all.filter(({ runs }) => runs.includes(run))) {
      this.tell(session, what);
      if (run.isStoppedInDesign && what === 'results') {
        this.reconsider([session]);
      } else if (run.state === 'done') {
        session.proceed();
        // Only now is it known which files the netlist includes.
        this.tidy();
      }
    }
  }

  private fileChanged(file: string, exists: boolean): void {
    if (file.endsWith('.bist')) {
      const type = exists ? FileChangeType.Changed : FileChangeType.Deleted;
      this.services.lsp.DocumentUpdateHandler.didChangeWatchedFiles?.({
        changes: [{ uri: URI.file(file).toString(), type }],
      });
      return;
    }
    const readers = this.all.filter((session) => filesOf(session).includes(file));
    this.runs.outdate(file);
    this.services.live.Netlists.outdate();
    this.reconsider(readers);
  }

  private settingsChanged(before: Settings): void {
    const { Jobs, Preferences } = this.services.live;
    const { threads, liveBudget } = Preferences.settings;
    if (threads !== before.threads || liveBudget !== before.liveBudget) {
      this.runs.outdate();
      this.reconsider(this.all);
    }
    if (threads !== before.threads) {
      Jobs.stop();
    }
  }
}

/** A file in which a problem stands is watched too, so that mending it is seen. */
function filesOf(session: Session): string[] {
  const faulty = session.problems.map(({ at }) => at.file).filter((file) => !file.endsWith('.bist'));
  return [...filesNamedIn(session.plan).map((file) => file.path), ...session.runs.flatMap(filesReadBy), ...faulty];
}

function cutsOf(plan: Plan): CutPlan[] {
  return [...plan.cuts, ...plan.scans.map((scan) => scan.cut), ...plan.schemes.map((scheme) => scheme.test.cut)];
}
