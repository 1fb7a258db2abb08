import type { ExecuteCommandAcceptor } from 'langium/lsp';
import { AbstractExecuteCommandHandler } from 'langium/lsp';
import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import { formatCount } from '../../engine/circuit/wording.js';
import { LARGEST_BOUND } from '../../engine/explore/view.js';
import { EMIT_KINDS } from '../../engine/flow/plan.js';
import type { LiveScheme } from '../live/live-scheme.js';
import type { Session } from '../live/session.js';
import { COMMANDS } from '../protocol.js';
import type { BistSharedServices } from '../services.js';

export class BistCommandHandler extends AbstractExecuteCommandHandler {
  constructor(private readonly services: BistSharedServices) {
    super();
  }

  override registerCommands(accept: ExecuteCommandAcceptor): void {
    accept(COMMANDS.emit, async (args: unknown[]) => {
      const { session, name } = await this.subjectOf(args);
      const [, , asked] = args;
      const kinds = Array.isArray(asked) ? EMIT_KINDS.filter((kind) => asked.includes(kind)) : undefined;
      return this.services.live.Generation.onRequest(session, name, kinds);
    });
    accept(COMMANDS.simulate, async (args: unknown[]) => {
      const { session, schemes } = await this.subjectOf(args);
      schemes.flatMap((scheme) => session.runsBehind(scheme)).forEach((run) => run.finish());
    });
    accept(COMMANDS.cancel, async (args: unknown[]) => {
      const { session, name, schemes } = await this.subjectOf(args);
      this.services.live.Generation.cancel(session, name);
      this.services.live.Explorations.cancel(session.uri, name);
      schemes.flatMap(({ run, plainRun }) => [run, plainRun]).forEach((run) => run?.stop());
    });
    accept(COMMANDS.explore, async (args: unknown[]) => {
      const { session, name } = await this.subjectOf(args);
      const scheme = session.plan?.schemes.find((each) => each.name === name);
      if (!scheme || session.hasErrors) {
        throw new ResponseError(ErrorCodes.InvalidParams, 'This command takes a scheme of a spec without errors.');
      }
      const { seconds, trials } = (args[2] ?? {}) as Record<string, unknown>;
      return this.services.live.Explorations.start(session, scheme, {
        seconds: boundOf(seconds),
        trials: boundOf(trials),
      });
    });
    accept(COMMANDS.stopExploring, async (args: unknown[]) => {
      const { session, name } = await this.subjectOf(args);
      this.services.live.Explorations.cancel(session.uri, name);
    });
    accept(COMMANDS.choose, async (args: unknown[]) => {
      const { session, name } = await this.subjectOf(args);
      return this.services.live.Explorations.choose(session.uri, name);
    });
  }

  private async subjectOf([uri, scheme]: unknown[]): Promise<{
    session: Session;
    name?: string;
    schemes: LiveScheme[];
  }> {
    await this.services.workspace.DocumentBuilder.idle();
    const session = typeof uri === 'string' ? this.services.live.Sessions.get(uri) : undefined;
    if (!session) {
      throw new ResponseError(ErrorCodes.InvalidParams, 'This command takes the URI of an open spec.');
    }
    const name = typeof scheme === 'string' ? scheme : undefined;
    const schemes = name === undefined ? session.schemes : [session.scheme(name) ?? []].flat();
    return { session, name, schemes };
  }
}

function boundOf(given: unknown): number | undefined {
  if (given === undefined || (typeof given === 'number' && given >= 1 && given <= LARGEST_BOUND)) {
    return given;
  }
  const range = `from 1 to ${formatCount(LARGEST_BOUND)}`;
  throw new ResponseError(ErrorCodes.InvalidParams, `'seconds' and 'trials' each take a number ${range}.`);
}
