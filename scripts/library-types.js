// Writes dist/types/: the declarations that library/index.ts leads to, and no others; unless they are up to date.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { changed } from './changed.js';

const ENTRY = 'library/index.ts';
const FOLDER = 'dist/types';
const LAYERS = ['engine', 'language', 'server', 'library'];

const inputs = LAYERS.flatMap((layer) => readdirSync(layer, { recursive: true }).map((name) => path.join(layer, name)));
// Each build writes some generated sources anew, but not their types.
const written = inputs.filter((file) => file.endsWith('.ts') && !file.includes('generated'));
if ([...written, import.meta.filename].every((file) => changed(file) < changed(`${FOLDER}/package.json`))) {
  process.exit();
}

const { default: ts } = await import('typescript');
const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
const program = ts.createProgram([ENTRY], { ...options, noEmit: false, noCheck: true, incremental: false });

rmSync(FOLDER, { recursive: true, force: true });
const sources = new Set([ENTRY]);
for (const source of sources) {
  const declarations = declarationsOf(source);
  write(source.replace(/\.ts$/, '.d.ts'), declarations);
  for (const { fileName } of ts.preProcessFile(declarations).importedFiles) {
    sources.add(path.posix.join(path.posix.dirname(source), fileName.replace(/\.js$/, '.ts')));
  }
}
// The bundle is CommonJS, and only types that say so can be both required and imported.
write('package.json', '{ "type": "commonjs" }\n');

function declarationsOf(source) {
  const file = program.getSourceFile(source);
  if (!file) {
    throw new Error(`The library's types need ${source}, which its users would not have.`);
  }
  let declarations = '';
  program.emit(file, (_, text) => (declarations = text), undefined, true);
  return declarations;
}

function write(name, text) {
  const file = path.join(FOLDER, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}
