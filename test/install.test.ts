import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { readRecord, recordedSpecs, recordFileOf } from './compatibility/records.js';
import { tool } from './support/icarus.js';
import { needsTools } from './support/needs.js';
import { ROOT } from './support/paths.js';
import { scratch } from './support/scratch.js';

const PROGRAMS = [
  'bistro',
  'commands',
  'extension',
  'faultsim-alone',
  'helper-thread',
  'janitor',
  'jobs',
  'library',
  'server',
];

const USE = `
async function main() {
  const { circuit } = await bistro.loadNetlist('alu/alu.v');
  const { met, schemes } = await bistro.runSpec('alu/alu.bist', { threads: 2 });
  // @ts-expect-error A signature is text.
  const signature: number = schemes[0].signature;
  console.log(met, signature, bistro.inputNames(circuit).length);
}
void main();
`;

/** As a user would run it, without the settings that `npm test` hands down. */
function npm(cwd: string, ...args: string[]) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_)/.test(name));
  const quiet = ['--prefer-offline', '--no-audit', '--no-fund'];
  const run = spawnSync('npm', [...args, ...quiet], { cwd, env: Object.fromEntries(inherited), encoding: 'utf8' });
  assert.equal(run.status, 0, run.stdout + run.stderr);
}

function sourceFiles() {
  const listed = tool(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard');
  return listed.split('\n').filter((file) => file && existsSync(path.join(ROOT, file)));
}

/** A repository of the sources as they stand, committed or not. */
function snapshot() {
  const folder = scratch();
  sourceFiles().forEach((file) => cpSync(path.join(ROOT, file), path.join(folder, file)));
  const git = (...args: string[]) => tool(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=', ...args);
  git('init');
  git('add', '.');
  git('commit', '--message', 'Snapshot');
  return folder;
}

/** A new project that has installed the package from `source`. */
function projectWith(source: string) {
  const folder = scratch({ 'package.json': '{}' });
  npm(folder, 'install', source);
  return folder;
}

function installedIn(project: string) {
  const folder = path.join(project, 'node_modules/bistro');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const hashOf = (name: string) =>
    createHash('sha256')
      .update(readFileSync(path.join(folder, name)))
      .digest('hex');
  const files = names.filter((name) => statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, hashOf(name)]));
}

/** Runs a program with nothing but Node on the path and, where the system allows that, with no network. */
function alone(folder: string, ...command: string[]) {
  const bin = scratch();
  symlinkSync(process.execPath, path.join(bin, 'node'));
  const offline = spawnSync('unshare', ['-rn', 'true']).status === 0 ? ['unshare', '-rn'] : [];
  const [program, ...args] = [...offline, 'env', '-i', `PATH=${bin}`, ...command];
  return tool(folder, program, ...args);
}

describe('the npm package', function () {
  this.timeout(600_000);
  needsTools('git', 'npm');
  let repository, project, prefix;

  before(() => {
    repository = snapshot();
    // Packed from a copy, so that no script of npm's can rebuild dist/ under the other tests.
    cpSync(path.join(ROOT, 'dist'), path.join(repository, 'dist'), { recursive: true });
    cpSync(path.join(ROOT, 'LICENSE'), path.join(repository, 'examples/alu/generated/left-over.v'));
    const tarballs = scratch();
    npm(repository, 'pack', '--ignore-scripts', '--pack-destination', tarballs);
    const tarball = path.join(tarballs, readdirSync(tarballs)[0]);
    project = projectWith(tarball);
    prefix = scratch();
    npm(prefix, 'install', '--global', '--prefix', prefix, tarball);
    cpSync(path.join(project, 'node_modules/bistro/examples'), project, { recursive: true });
  });

  it('holds the programs, types, docs and examples, and needs no other package', () => {
    const manual = sourceFiles().filter((file) => /^(docs|examples)\/|^media\/(explore|screenshot)/.test(file));
    const built = [...PROGRAMS.map((name) => `dist/${name}.cjs`), 'dist/highs.wasm', 'dist/licences.txt'];
    assert.deepEqual(
      Object.keys(installedIn(project)).filter((file) => !/^dist\/(yosys|types)\//.test(file)),
      ['LICENSE', 'README.md', 'package.json', ...built, ...manual].sort(),
    );
    assert.deepEqual(readdirSync(path.join(project, 'node_modules')), ['.bin', '.package-lock.json', 'bistro']);
  });

  it('installs from a git URL to the same bytes', () => {
    assert.deepEqual(installedIn(projectWith(`git+${pathToFileURL(repository)}`)), installedIn(project));
  });

  for (const [what, spec, scheme] of [
    ['synthesizes RTL', 'mailbox/mailbox.bist', 'plain'],
    ['solves integer programs', 'uart/droop.bist', 'reshaped'],
  ]) {
    it(`gives a command that ${what}`, () => {
      const { signature } = readRecord(recordFileOf(spec)).output.schemes.find(({ name }) => name === scheme);
      const printed = alone(project, path.join(prefix, 'bin/bistro'), 'run', spec, '--scheme', scheme);
      assert.match(printed, new RegExp(`${signature}[^]*Wrote to .*${scheme}_bist.v`));
    });
  }

  it('gives a typed library, as an ES module and as CommonJS', () => {
    const schemes = recordedSpecs().flatMap((spec) => readRecord(recordFileOf(spec)).output.schemes);
    const sources = {
      'imports.mts': `import * as bistro from 'bistro';${USE}`,
      'requires.cts': `import bistro = require('bistro');${USE}`,
      'records.mts': `import type { SchemeResult } from 'bistro';
        export const schemes: Omit<SchemeResult, 'seconds'>[] = ${JSON.stringify(schemes, undefined, 1)};`,
    };
    Object.entries(sources).forEach(([name, text]) => writeFileSync(path.join(project, name), text));
    const compiler = [path.join(ROOT, 'node_modules/typescript/bin/tsc'), '--strict', '--skipDefaultLibCheck'];
    tool(project, process.execPath, ...compiler, '--module', 'node16', '--target', 'es2022', ...Object.keys(sources));
    for (const script of ['imports.mjs', 'requires.cjs']) {
      assert.equal(alone(project, 'node', script), 'true 0x30ff339d 89\n');
    }
  });

  it('runs `npm run example`, once it is set up', () => {
    const { scripts } = JSON.parse(readFileSync(path.join(repository, 'package.json'), 'utf8'));
    const printed = tool(repository, 'sh', '-c', scripts.example.replace('npm run setup && ', ''));
    assert.match(printed, /Wrote to examples.alu.generated/);
  });

  it('locks its tools to no registry', () => {
    assert.doesNotMatch(readFileSync(path.join(ROOT, 'package-lock.json'), 'utf8'), /"resolved"|\.tgz/);
  });
});
