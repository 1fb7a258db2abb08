import type { ExecuteCommandAcceptor } from 'langium/lsp';
import { AbstractExecuteCommandHandler } from 'langium/lsp';
import { ErrorCodes, ResponseError } from 'vscode-languageserver';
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
      const { schemes } = await this.subjectOf(args);
      schemes.forEach(({ run }) => run.start('outline', 'grading', 'activity', 'classification'));
    });
    accept(COMMANDS.cancel, async (args: unknown[]) => {
      const { session, name, schemes } = await this.subjectOf(args);
      this.services.live.Generation.cancel(session, name);
      schemes.flatMap(({ run, plainRun }) => [run, plainRun]).forEach((run) => run?.stop());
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
