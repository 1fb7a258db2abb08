import { IntList } from '../math/int-list.js';
import type { Place } from './problem.js';

/** A list of where things start, kept as numbers. */
export class PlaceList {
  readonly files: string[] = [];
  /** Three for each place: an index into `files`, the line and the column. */
  private readonly words = new IntList();
  private lastFile = 0;

  push(place: Place): void {
    this.words.push(this.indexOfFile(place.file));
    this.words.push(place.line);
    this.words.push(place.column);
  }

  set(index: number, place: Place): void {
    const { values } = this.words;
    values[3 * index] = this.indexOfFile(place.file);
    values[3 * index + 1] = place.line;
    values[3 * index + 2] = place.column;
  }

  at(index: number): Place {
    return { file: this.files[this.fileAt(index)], line: this.lineAt(index), column: this.words.values[3 * index + 2] };
  }

  fileAt(index: number): number {
    return this.words.values[3 * index];
  }

  lineAt(index: number): number {
    return this.words.values[3 * index + 1];
  }

  private indexOfFile(file: string): number {
    if (this.files[this.lastFile] !== file) {
      const known = this.files.indexOf(file);
      this.lastFile = known < 0 ? this.files.push(file) - 1 : known;
    }
    return this.lastFile;
  }
}
