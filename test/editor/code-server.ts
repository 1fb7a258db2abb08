import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { until } from '../support/until.js';
import { scratch } from '../support/scratch.js';
import { locate } from './browser.js';

// code-server is VS Code's own workbench and extension host, served to a browser. Unlike the desktop program it comes
// from npm and needs no display. It is large, so it is kept apart from the project's dependencies.
const PACKAGE = 'code-server@4.100.3';
const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'bistro', PACKAGE);
const ENTRY = path.join(CACHE, 'node_modules/code-server/out/node/entry.js');

const QUIET = ['telemetry', 'update-check', 'getting-started-override', 'proxy'].map((what) => `--disable-${what}`);

export interface Workbench {
  /** `127.0.0.1:PORT` */
  authority: string;
  stop(): Promise<void>;
}

/** Starts a fresh VS Code that has `vsix` installed. */
export async function startCodeServer(vsix: string, settings: object, trusted: boolean): Promise<Workbench> {
  install();
  const home = scratch({ 'data/User/settings.json': JSON.stringify(settings) });
  const folders = ['--user-data-dir', path.join(home, 'data'), '--extensions-dir', path.join(home, 'extensions')];
  const xdg = Object.fromEntries(['CONFIG', 'DATA', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, home]));
  const env = { ...process.env, ...xdg, EXTENSIONS_GALLERY: '{}' };
  const run = (...args: string[]) =>
    spawn(process.execPath, [ENTRY, ...folders, ...args], { env, stdio: 'ignore', detached: true });

  const [status] = await once(run('--install-extension', vsix), 'exit');
  if (status !== 0) {
    throw new Error(`code-server could not install ${vsix}.`);
  }
  const authority = `127.0.0.1:${await freePort()}`;
  const server = run(
    '--bind-addr',
    authority,
    '--auth',
    'none',
    ...QUIET,
    ...(trusted ? ['--disable-workspace-trust'] : []),
  );
  // The server leads a process group, which holds the extension hosts and the language servers too.
  const kill = () => process.kill(-server.pid!, 'SIGKILL');
  process.once('exit', kill);
  await until(() => fetch(`http://${authority}/healthz`).catch(() => undefined), Boolean, 200);
  return {
    authority,
    async stop() {
      process.off('exit', kill);
      kill();
      await once(server, 'exit');
    },
  };
}

function install() {
  const mark = path.join(CACHE, 'installed');
  if (existsSync(mark)) {
    return;
  }
  console.log(`\n  Installing ${PACKAGE} in ${CACHE}, which takes about two minutes.`);
  rmSync(CACHE, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(path.join(CACHE, 'package.json'), '{}');
  const vscode = path.join(CACHE, 'node_modules/code-server/lib/vscode');
  npm(CACHE, `install --save-exact --ignore-scripts ${PACKAGE}`);
  npm(CACHE, 'rebuild argon2');
  npm(vscode, 'install --omit=dev --ignore-scripts');
  npm(path.join(vscode, 'extensions'), 'install --omit=dev --ignore-scripts');
  npm(vscode, 'rebuild @vscode/spdlog native-watchdog');
  symlinkSync('node_modules', path.join(vscode, 'node_modules.asar'));
  mkdirSync(path.join(vscode, 'node_modules/@vscode/ripgrep/bin'), { recursive: true });
  symlinkSync(locate('rg'), path.join(vscode, 'node_modules/@vscode/ripgrep/bin/rg'));
  writeFileSync(mark, '');
}

/** Native modules are compiled, against the headers that came with Node where it has them. */
function npm(cwd: string, command: string) {
  const prefix = path.resolve(process.execPath, '../..');
  const headers = existsSync(path.join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
  // These would point the inner npm back at this project.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_)/.test(name));
  const env = { ...Object.fromEntries(inherited), ...headers, npm_config_build_from_source: 'true', JOBS: 'max' };
  execSync(`npm ${command} --no-audit --no-fund`, { cwd, env, stdio: 'pipe', maxBuffer: 2 ** 26 });
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as { port: number };
  await once(probe.close(), 'close');
  return port;
}
