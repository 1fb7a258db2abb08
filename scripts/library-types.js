// Writes dist/types/: the declarations that library/index.ts leads to, and no others.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const ENTRY = 'library/index.ts';
const FOLDER = 'dist/types';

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
