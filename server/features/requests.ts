import { URI } from 'langium';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import * as protocol from '../protocol.js';
import type { BistSharedServices } from '../services.js';
import { faultMarks, gradedSchemes } from './fault-marks.js';
import { signalHelpInNetlist } from './hover-signal.js';
import { reportOf } from './report.js';

/** Answers the requests that are Bistro's own. */
export function answerRequests({ lsp, live }: BistSharedServices): void {
  const { Sessions, Jobs } = live;
  const connection = lsp.Connection;
  connection?.onRequest(protocol.GetReport, ({ uri }) => {
    const session = Sessions.get(uri);
    return session ? reportOf(session) : null;
  });
  connection?.onRequest(protocol.GetGradedSchemes, () => Sessions.all.flatMap(gradedSchemes));
  connection?.onRequest(protocol.GetFaultMarks, ({ uri, scheme }) => faultMarks(Sessions.get(uri)?.scheme(scheme)));
  connection?.onRequest(protocol.GetSignalHelp, (query) => signalHelpInNetlist(query, Sessions.all) ?? null);
  connection?.onRequest(protocol.GetStarterSpec, async ({ netlist }) => {
    const { file, text } = await Jobs.run('starterSpec', URI.parse(netlist).fsPath).catch((error: Error) => {
      throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
    });
    return { uri: URI.file(file).toString(), text };
  });
}
