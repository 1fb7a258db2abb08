import type { Connection, InitializeParams } from 'vscode-languageserver';
import { DidChangeConfigurationNotification, Emitter } from 'vscode-languageserver';
import type { InitializationOptions, Settings } from '../protocol.js';
import { TrustGranted } from '../protocol.js';

const DEFAULT_SETTINGS: Settings = { generateOnSave: true, threads: 0, liveBudget: 60 };
const MOST_THREADS = 256;

/** What the client has said of itself and its user's wishes. What it leaves out or gets wrong takes its default. */
export class Preferences {
  settings = DEFAULT_SETTINGS;
  trusted = true;
  showsReport = false;
  capabilities: InitializeParams['capabilities'] = {};
  private initial = DEFAULT_SETTINGS;
  private readonly changed = new Emitter<Settings>();
  /** Gives the settings as they were before. */
  readonly onChange = this.changed.event;

  constructor(private readonly connection: Connection) {}

  initialize({ capabilities, initializationOptions }: InitializeParams): void {
    const options = (initializationOptions ?? {}) as InitializationOptions;
    this.capabilities = capabilities;
    this.trusted = options.trusted !== false;
    this.showsReport = options.showsReport === true;
    this.settings = this.initial = readSettings(options, DEFAULT_SETTINGS);
  }

  /** Takes settings whichever way the client offers them, and never waits for any. */
  listen(): void {
    const { connection } = this;
    connection.onNotification(TrustGranted, () => void (this.trusted = true));
    connection.onDidChangeConfiguration(({ settings }) => {
      const section = (settings as { bistro?: Partial<Settings> } | null)?.bistro;
      if (section) {
        this.take(section);
      } else {
        this.pull();
      }
    });
    if (this.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) {
      connection.client.register(DidChangeConfigurationNotification.type, { section: 'bistro' }).catch(() => undefined);
    }
    this.pull();
  }

  private pull(): void {
    if (this.capabilities.workspace?.configuration) {
      const answer = this.connection.workspace.getConfiguration('bistro');
      answer.then((section: Partial<Settings> | null) => this.take(section ?? {})).catch(() => undefined);
    }
  }

  private take(section: Partial<Settings>): void {
    const before = this.settings;
    this.settings = readSettings(section, this.initial);
    this.changed.fire(before);
  }
}

function readSettings({ generateOnSave, threads, liveBudget }: Partial<Settings>, standard: Settings): Settings {
  return {
    generateOnSave: typeof generateOnSave === 'boolean' ? generateOnSave : standard.generateOnSave,
    threads: isAmount(threads) ? Math.min(Math.floor(threads), MOST_THREADS) : standard.threads,
    liveBudget: isAmount(liveBudget) ? liveBudget : standard.liveBudget,
  };
}

function isAmount(value: unknown): value is number {
  return typeof value === 'number' && value >= 0;
}
