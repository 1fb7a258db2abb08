// Puts Yosys in dist/yosys/. It finds its WebAssembly beside its own modules, so it is copied and not bundled.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const PACKAGE = 'node_modules/@yowasp/yosys';
const FOLDER = 'dist/yosys';

export async function buildYosys() {
  const { name, version, license } = JSON.parse(readFileSync(`${PACKAGE}/package.json`, 'utf8'));
  const manifest = JSON.stringify({ name, version, license, type: 'module' });
  if (!existsSync(`${FOLDER}/package.json`) || readFileSync(`${FOLDER}/package.json`, 'utf8') !== manifest) {
    cpSync(`${PACKAGE}/gen`, FOLDER, { recursive: true });
    cpSync(`${PACKAGE}/README.md`, `${FOLDER}/README.md`);
    writeFileSync(`${FOLDER}/package.json`, manifest);
  }
  await build({
    entryPoints: ['server/host/yosys-thread.ts'],
    outfile: `${FOLDER}/thread.js`,
    bundle: true,
    platform: 'node',
    format: 'esm',
    alias: { [name]: './bundle.js' },
    external: ['./bundle.js'],
    logLevel: 'warning',
  });
}
