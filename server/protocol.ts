import { NotificationType, RequestType } from 'vscode-languageserver';
import type { Report } from '../engine/emit/report-data.js';
import type { FrontView } from '../engine/explore/view.js';

// What the server offers beyond the Language Server Protocol. A client needs none of it; docs/editor.md lists it.

/** The section `bistro` of a client's configuration. */
export interface Settings {
  generateOnSave: boolean;
  /** 0 takes all cores. */
  threads: number;
  /** Seconds that a scheme may simulate without being asked to. */
  liveBudget: number;
}

export interface InitializationOptions extends Partial<Settings> {
  /** False forbids all writing, until a `TrustGranted`. */
  trusted?: boolean;
  /** The client has views for `SHOW_REPORT` and `FrontChanged`. Otherwise it gets a file, and a message to choose from. */
  showsReport?: boolean;
}

/** The server's commands. Each takes a spec's URI and a scheme's name; without a name, all schemes are meant. */
export const COMMANDS = {
  /** A third argument lists the kinds of file, in place of the scheme's own `emit`. */
  emit: 'bistro.emit',
  simulate: 'bistro.simulate',
  cancel: 'bistro.cancel',
  /** Needs the name. A third argument may hold `seconds` and `trials`. Answers with the front. */
  explore: 'bistro.explore',
  stopExploring: 'bistro.stopExploring',
  /** The name is that of a candidate. Answers whether the spec was edited. */
  choose: 'bistro.choose',
} as const;

/** The client's command, with the same arguments. */
export const SHOW_REPORT = 'bistro.showReport';

export const TrustGranted = new NotificationType<object>('bistro/trustGranted');

/** A spec's report and undetected faults are not what they were. */
export const ResultsChanged = new NotificationType<{ uri: string }>('bistro/resultsChanged');

/** A search for a scheme has started, found more, or ended. */
export const FrontChanged = new NotificationType<{ uri: string; front: FrontView }>('bistro/frontChanged');

/** A save has written these files. */
export const Generated = new NotificationType<{ uri: string; files: string[] }>('bistro/generated');

/** Null for a spec that is not open. */
export const GetReport = new RequestType<{ uri: string }, Report | null, void>('bistro/report');

/** The schemes of the open specs that have been graded. */
export const GetGradedSchemes = new RequestType<object, GradedScheme[], void>('bistro/gradedSchemes');

export const GetFaultMarks = new RequestType<SchemeId, FaultMarks | null, void>('bistro/faultMarks');

/** Markdown on the signal at a position in a netlist's line, or null. */
export const GetSignalHelp = new RequestType<SignalQuery, string | null, void>('bistro/signalHelp');

/** The text of a first spec for a netlist, and the URI to save it at. */
export const GetStarterSpec = new RequestType<{ netlist: string }, { uri: string; text: string }, void>(
  'bistro/starterSpec',
);

export interface SchemeId {
  uri: string;
  scheme: string;
}

export interface GradedScheme extends SchemeId {
  /** The URI of its netlist. */
  netlist: string;
  undetected: number;
}

export interface FaultMarks {
  /** The spec or netlist has changed since. */
  old: boolean;
  /** Lines count from 0. */
  files: { uri: string; lines: { line: number; faults: string[] }[] }[];
}

export interface SignalQuery {
  uri: string;
  lineText: string;
  character: number;
}
