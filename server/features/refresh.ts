import { CodeLensRefreshRequest } from 'vscode-languageserver';
import type { Session } from '../live/session.js';
import { ResultsChanged } from '../protocol.js';
import type { BistServices } from '../services.js';
import { ProgressBars } from './progress.js';
import { reportVersion } from './report.js';

/** Milliseconds between two updates that only show progress. */
const PROGRESS_INTERVAL = 500;
/** A report is costly to send and to draw, so it waits for so many milliseconds of quiet. */
const REPORT_PAUSE = 300;

/** Tells the client whenever what it shows is out of date. Changes that come together are told once. */
export function refreshOnChange({ shared, validation }: BistServices): void {
  const { Sessions, Preferences } = shared.live;
  const connection = shared.lsp.Connection;
  const bars = new ProgressBars(shared);
  const changed = new Set<Session>();
  const versions = new WeakMap<Session, string>();
  const reportTimers = new WeakMap<Session, NodeJS.Timeout>();
  let progressTimer: NodeJS.Timeout | undefined;

  function refreshLenses(): void {
    clearTimeout(progressTimer);
    // Reading a large netlist reports no progress, and must be shown all the same.
    const busy = Sessions.all.some(({ runs }) => runs.some(({ state }) => state === 'running'));
    progressTimer = busy ? setTimeout(refreshLenses, PROGRESS_INTERVAL) : undefined;
    bars.update();
    if (Preferences.capabilities.workspace?.codeLens?.refreshSupport) {
      connection?.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
    }
  }

  function refreshReport(session: Session): void {
    const version = Sessions.get(session.uri) ? reportVersion(session) : 'closed';
    if (versions.get(session) !== version) {
      versions.set(session, version);
      void connection?.sendNotification(ResultsChanged, { uri: session.uri });
    }
  }

  function refreshAll(): void {
    for (const session of changed) {
      validation.DocumentValidator.publish(session);
      clearTimeout(reportTimers.get(session));
      reportTimers.set(session, setTimeout(refreshReport, REPORT_PAUSE, session));
    }
    changed.clear();
    refreshLenses();
    if (Preferences.capabilities.workspace?.inlayHint?.refreshSupport) {
      connection?.languages.inlayHint.refresh().catch(() => undefined);
    }
  }

  Sessions.onChange(({ session, what }) => {
    if (what === 'progress') {
      progressTimer ??= setTimeout(refreshLenses, PROGRESS_INTERVAL);
      return;
    }
    if (changed.size === 0) {
      setImmediate(refreshAll);
    }
    changed.add(session);
  });
}
