// Bundles the report page and embeds it in a source file, so that the webview and `emit report` share one copy.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const ROOT = path.join(import.meta.dirname, '../..');
const TARGET = path.join(ROOT, 'engine/emit/generated/report-assets.ts');

/** Every emitted report holds a copy of these, so it holds their licences too. */
const LIBRARIES = ['uplot', '@dagrejs/dagre'];

export async function buildReportPage() {
  const licences = LIBRARIES.map((name) => `/*! ${name}\n${readLicence(name)}*/\n`).join('');
  const script = licences + (await bundle('page.ts'));
  const frontScript = await bundle('front-page.ts');
  const style = await bundle('page.css');
  const constants = {
    PAGE_SCRIPT: script,
    PAGE_SCRIPT_HASH: hash(script),
    FRONT_SCRIPT: frontScript,
    FRONT_SCRIPT_HASH: hash(frontScript),
    PAGE_STYLE: style,
    PAGE_STYLE_HASH: hash(style),
  };
  const lines = Object.entries(constants).map(
    ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
  );
  mkdirSync(path.dirname(TARGET), { recursive: true });
  writeFileSync(TARGET, `// Generated from client/report.\n${lines.join('')}`);
}

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [path.join(import.meta.dirname, entry)],
    bundle: true,
    minify: true,
    target: 'es2022',
    legalComments: 'none',
    write: false,
  });
  return outputFiles[0].text;
}

/** A browser hashes a script after it has made all line ends alike. */
function readLicence(name) {
  return readFileSync(path.join(ROOT, 'node_modules', name, 'LICENSE'), 'utf8').replaceAll('\r\n', '\n');
}

function hash(text) {
  return `sha256-${createHash('sha256').update(text).digest('base64')}`;
}
