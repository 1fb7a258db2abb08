import type { FileReference } from '../../engine/circuit/cut-plan.js';
import { detectFormat } from '../../engine/formats/detect.js';
import { readLiberty } from '../../engine/formats/liberty/read.js';
import type { CellLibrary } from '../../engine/formats/verilog/definitions.js';
import { readText } from './read-text.js';
import { RecentValues } from './recent-values.js';
import { fileStamp } from './stamp.js';

/** Libraries are large and seldom change, so they outlast the netlists that use them. */
const libraries = new RecentValues<{ library?: CellLibrary }>(8);

/** The cells of a Liberty file; nothing where the file is Verilog. */
export function loadLibrary({ path, at }: FileReference): CellLibrary | undefined {
  return libraries.get(`${fileStamp(path)} ${path}`, () => {
    const text = readText(path, at);
    return detectFormat({ file: path, text }) === 'verilog' ? {} : { library: readLiberty(text, path) };
  }).library;
}
