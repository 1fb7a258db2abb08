import path from 'node:path';
import { URI } from 'langium';
import { MessageType, ShowMessageNotification } from 'vscode-languageserver';
import type { EmitKind, Plan, SchemePlan } from '../../engine/flow/plan.js';
import type { Written } from '../host/runner.js';
import { problemsOf } from '../live/job-client.js';
import type { Run } from '../live/run.js';
import type { Session } from '../live/session.js';
import { Generated } from '../protocol.js';
import type { BistSharedServices } from '../services.js';

/** The files of one scheme, to be written once its run has the signature. */
interface Order {
  plan: Plan;
  scheme: SchemePlan;
  run: Run;
  kinds: EmitKind[];
}

/** Writes a spec's files, on save or when asked. A spec with errors leaves earlier output as it was. */
export class Generation {
  /** A newer order for the same files replaces one that is still under way. */
  private readonly underWay = new Map<string, { uri: string; scheme: string; controller: AbortController }>();

  constructor(private readonly services: BistSharedServices) {}

  async onSave(session: Session): Promise<void> {
    if (this.services.live.Preferences.settings.generateOnSave && (await this.obstacle(session)) === undefined) {
      const files = await this.generate(session);
      if (files.length > 0) {
        await this.services.lsp.Connection?.sendNotification(Generated, { uri: session.uri, files });
      }
    }
  }

  /** Unlike a save, this says what came of it. */
  async onRequest(session: Session, scheme?: string, kinds?: EmitKind[]): Promise<string[]> {
    const obstacle = await this.obstacle(session);
    const files = obstacle === undefined ? await this.generate(session, scheme, kinds) : [];
    const failure = obstacle ?? session.writeProblems[0]?.message;
    const folder = path.dirname(URI.parse(session.uri).fsPath);
    const written = files.map((file) => path.relative(folder, file)).join(', ') || 'no files';
    await this.services.lsp.Connection?.sendNotification(ShowMessageNotification.type, {
      type: failure ? MessageType.Warning : MessageType.Info,
      message: failure ?? `Bistro wrote ${written}.`,
    });
    return files;
  }

  cancel(session: Session, name?: string): void {
    for (const { uri, scheme, controller } of this.underWay.values()) {
      if (uri === session.uri && (name ?? scheme) === scheme) {
        controller.abort();
      }
    }
  }

  isWriting(session: Session, name: string): boolean {
    return [...this.underWay.values()].some(({ uri, scheme }) => uri === session.uri && scheme === name);
  }

  private async obstacle(session: Session): Promise<string | undefined> {
    if (!this.services.live.Preferences.trusted) {
      return 'Bistro writes no files in a workspace that is not trusted.';
    }
    if (URI.parse(session.uri).scheme !== 'file') {
      return 'Save the spec first: its files go beside it.';
    }
    this.services.live.Sessions.reconsider([session]);
    await session.settle();
    return session.hasErrors ? 'The spec has errors, so its files stay as they were.' : undefined;
  }

  private async generate(session: Session, name?: string, kinds?: EmitKind[]): Promise<string[]> {
    const { plan } = session;
    const orders = session.schemes
      .filter((scheme) => (name ?? scheme.plan.name) === scheme.plan.name)
      .flatMap(({ plan: scheme, run }) => (plan ? { plan, scheme, run, kinds: kinds ?? scheme.emit.kinds } : []))
      .filter((order) => order.kinds.length > 0);
    const files = await Promise.all(orders.map((order) => this.fulfil(order, session)));
    return files.flat();
  }

  private async fulfil(order: Order, session: Session): Promise<string[]> {
    const { Sessions } = this.services.live;
    const key = JSON.stringify([session.uri, order.scheme.name, order.kinds]);
    const controller = new AbortController();
    this.underWay.get(key)?.controller.abort();
    this.underWay.set(key, { uri: session.uri, scheme: order.scheme.name, controller });
    Sessions.tell(session, 'progress');
    try {
      const { files, problems } = await Sessions.holding([order.run], () => this.write(order, controller.signal));
      session.writeProblems.push(...problems);
      return files;
    } catch (error) {
      if (!controller.signal.aborted) {
        session.writeProblems.push(...problemsOf(error, order.scheme.emit.at));
      }
      return [];
    } finally {
      if (this.underWay.get(key)?.controller === controller) {
        this.underWay.delete(key);
      }
      Sessions.tell(session);
    }
  }

  private async write({ plan, scheme, run, kinds }: Order, signal: AbortSignal): Promise<Written> {
    const aborted = new Promise<false>((resolve) => signal.addEventListener('abort', () => resolve(false)));
    if (!(await Promise.race([run.grade(), aborted]))) {
      return { files: [], problems: [] };
    }
    const root = this.rootFor(scheme.emit.folder) ?? this.rootFor(plan.file) ?? path.dirname(plan.file);
    return this.services.live.Jobs.run('write', { plan, scheme, kinds, root }, { signal });
  }

  /** The workspace folder that holds a path. Nothing is written outside it. */
  private rootFor(target: string): string | undefined {
    return this.services.workspace.WorkspaceManager.workspaceFolders
      ?.map((folder) => URI.parse(folder.uri).fsPath)
      .find((folder) => {
        const relative = path.relative(folder, target);
        return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
      });
  }
}
