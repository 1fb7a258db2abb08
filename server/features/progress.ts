import type { WorkDoneProgressServerReporter } from 'vscode-languageserver';
import type { Run } from '../live/run.js';
import type { BistSharedServices } from '../services.js';
import { describeProgress } from './figures.js';

/** The editor's own progress display, with its cancel button, for each long run. */
export class ProgressBars {
  private readonly bars = new Map<Run, Promise<WorkDoneProgressServerReporter | undefined>>();

  constructor(private readonly shared: BistSharedServices) {}

  update(): void {
    const schemes = this.shared.live.Sessions.all.flatMap((session) => session.schemes);
    const long = schemes.filter(({ run }) => run.isLong);
    for (const { run, plan } of long) {
      const bar = this.bars.get(run) ?? this.begin(run, plan.name);
      this.bars.set(run, bar);
      void bar.then((reporter) =>
        reporter?.report(Math.floor(100 * (run.progress?.fraction ?? 0)), describeProgress(run)),
      );
    }
    for (const [run, bar] of this.bars) {
      if (!long.some((scheme) => scheme.run === run)) {
        this.bars.delete(run);
        void bar.then((reporter) => reporter?.done());
      }
    }
  }

  private async begin(run: Run, name: string): Promise<WorkDoneProgressServerReporter | undefined> {
    const reporter = await this.shared.lsp.Connection?.window.createWorkDoneProgress().catch(() => undefined);
    reporter?.begin(`Simulating ${name}`, 0, undefined, true);
    reporter?.token.onCancellationRequested(() => run.stop());
    return reporter;
  }
}
