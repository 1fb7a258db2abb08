import type { LangiumDocument } from 'langium';
import type { CodeLensProvider } from 'langium/lsp';
import type { CodeLens, Command } from 'vscode-languageserver';
import type { MetricName } from '../../engine/flow/metrics.js';
import * as ast from '../../language/generated/ast.js';
import { placeOf, toRange } from '../../language/places.js';
import type { LiveScheme } from '../live/live-scheme.js';
import type { Session } from '../live/session.js';
import { COMMANDS, SHOW_REPORT } from '../protocol.js';
import type { BistSharedServices } from '../services.js';
import { describeProgress, figureOf, markOld } from './figures.js';

const HEADLINE: [MetricName, string][] = [
  ['coverage', 'coverage'],
  ['power.peak', 'peak'],
  ['cycles', 'cycles'],
  ['area', 'area'],
];

/** The line above each scheme: its figures, how far its simulation is, and what can be done with it. */
export class BistCodeLensProvider implements CodeLensProvider {
  constructor(private readonly shared: BistSharedServices) {}

  provideCodeLens(document: LangiumDocument): CodeLens[] {
    const session = this.shared.live.Sessions.get(document.uri);
    return (session?.schemes ?? []).flatMap((scheme) => {
      const range = session && rangeOf(scheme, document);
      return range ? this.commandsFor(scheme, session).map((command) => ({ range, command })) : [];
    });
  }

  private commandsFor(scheme: LiveScheme, session: Session): Command[] {
    const subject = [session.uri, scheme.plan.name];
    const emit = (...kinds: string[]): Omit<Command, 'title'> => ({
      command: COMMANDS.emit,
      arguments: [...subject, kinds],
    });
    const report = this.shared.live.Preferences.showsReport
      ? { command: SHOW_REPORT, arguments: subject }
      : emit('report');
    const figures = headline(scheme);
    return [
      ...this.status(scheme, session).map((command) => ({ ...command, arguments: subject })),
      ...(figures ? [{ title: figures, ...report }] : []),
      { title: 'Emit Verilog', ...emit('verilog', 'testbench') },
      { title: 'Report', ...report },
    ];
  }

  private status(scheme: LiveScheme, session: Session): Command[] {
    const { run, plan } = scheme;
    const toTheEnd = { title: 'Simulate to the end', command: COMMANDS.simulate };
    const cancellable = (title: string): Command[] => [
      { title, command: '' },
      { title: 'Cancel', command: COMMANDS.cancel },
    ];
    if (run.state === 'running') {
      return run.isLong
        ? cancellable(`${run.stage === 'outline' ? 'working out the' : 'simulating'} ${describeProgress(run)}`)
        : [];
    }
    if (this.shared.live.Generation.isWriting(session, plan.name)) {
      return cancellable('writing files');
    }
    if (run.state === 'cancelled' || run.state === 'over budget') {
      const cause = run.state === 'cancelled' ? 'cancelled' : 'stopped by the live budget';
      return [{ title: `${cause} at ${describeProgress(run)}`, command: '' }, toTheEnd];
    }
    return session.runsBehind(scheme).some(({ isSampled, state }) => isSampled && state !== 'running')
      ? [toTheEnd]
      : [];
  }
}

function headline(scheme: LiveScheme): string {
  const figures = HEADLINE.flatMap(([name, label]) => {
    const figure = figureOf(scheme, name);
    return figure ? [{ text: `${label} ${figure.text}`, old: figure.old }] : [];
  });
  const allOld = figures.length > 0 && figures.every(({ old }) => old);
  const line = figures.map(({ text, old }) => markOld(text, old && !allOld)).join(' · ');
  return allOld ? `(old) ${line}` : line;
}

/** After a syntax error the parser may have lost the scheme, and then its head is looked for in the text. */
function rangeOf({ plan }: LiveScheme, document: LangiumDocument): CodeLens['range'] | undefined {
  const { blocks } = document.parseResult.value as ast.Spec;
  const block = blocks.filter(ast.isScheme).find(({ name }) => name === plan.name);
  if (block) {
    return toRange(placeOf(block, 'name'));
  }
  const offset = document.textDocument.getText().search(new RegExp(`(?<=\\bbist[ \\t]+)${plan.name}\\b`));
  const start = document.textDocument.positionAt(offset);
  return offset < 0 ? undefined : { start, end: start };
}
