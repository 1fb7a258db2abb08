// Compiles the kernel and embeds it in a source file, so that every bundle carries it and nothing is read at run time.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const SOURCES = import.meta.dirname;
const TARGET = path.join(SOURCES, '../generated/kernel-binary.ts');

const FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--use', 'abort='];

/** Binaryen inlines functions up to this size. A call would spill every vector register. */
const INLINE_SIZE = 250;

export async function buildKernel() {
  const header = `// Generated from ../assembly, digest ${digestSources()}.\n`;
  if (existsSync(TARGET) && readFileSync(TARGET, 'utf8').startsWith(header)) {
    return;
  }
  const bytes = await inlineHelpers(await compile());
  mkdirSync(path.dirname(TARGET), { recursive: true });
  writeFileSync(TARGET, `${header}export const KERNEL_BYTES: number[] = JSON.parse('[${bytes.join()}]');\n`);
}

function digestSources() {
  const hash = createHash('sha256');
  for (const file of readdirSync(SOURCES).sort()) {
    hash.update(readFileSync(path.join(SOURCES, file)));
  }
  return hash.digest('hex').slice(0, 16);
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main(['index.ts', '--baseDir', SOURCES, '--outFile', 'kernel.wasm', ...FLAGS], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) {
    throw new Error(`The kernel does not compile:\n${stderr.toString()}`);
  }
  return binary;
}

async function inlineHelpers(binary) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, MutableGlobals, SignExt, NontrappingFPToInt } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | MutableGlobals | SignExt | NontrappingFPToInt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
  module.optimize();
  return module.emitBinary();
}
