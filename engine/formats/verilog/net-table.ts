import { NameTable } from '../../circuit/name-table.js';
import { PlaceList } from '../../circuit/place-list.js';
import type { Place } from '../../circuit/problem.js';
import type { NetDeclaration, NetShape } from './syntax.js';

const NOWHERE: Place = { file: '', line: 0, column: 0 };

/** Numbers the nets that a module names, and keeps their declarations. A plain wire costs no object of its own. */
export class NetTable {
  private readonly table = new NameTable();
  /** Nothing for a net that is used but not declared. */
  private readonly shapes: (NetShape | undefined)[] = [];
  private readonly places = new PlaceList();

  get size(): number {
    return this.shapes.length;
  }

  indexOf(name: string): number {
    const index = this.table.intern(name);
    if (index === this.shapes.length) {
      this.shapes.push(undefined);
      this.places.push(NOWHERE);
    }
    return index;
  }

  nameAt(index: number): string {
    return this.table.names[index];
  }

  shapeAt(index: number): NetShape | undefined {
    return this.shapes[index];
  }

  placeAt(index: number): Place {
    return this.places.at(index);
  }

  declare(index: number, shape: NetShape, at: Place): void {
    this.shapes[index] = shape;
    this.places.set(index, at);
  }

  get(name: string): NetDeclaration | undefined {
    const index = this.table.find(name);
    const shape = index < 0 ? undefined : this.shapes[index];
    return shape && { direction: shape.direction, range: shape.range, at: this.placeAt(index) };
  }

  /** The names of the nets that are declared with a direction. */
  directed(): string[] {
    return this.table.names.filter((_, index) => this.shapes[index]?.direction);
  }

  /** Moves each declaration to where its attributes say. */
  relocate(placeOf: (attributes: string | undefined) => Place): void {
    this.shapes.forEach((shape, index) => {
      if (shape) {
        this.places.set(index, placeOf(shape.attributes));
      }
    });
  }
}
