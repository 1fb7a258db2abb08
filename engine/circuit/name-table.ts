/**
 * Finds a name's index in a list of names. Unlike a `Map` it can look up a stretch of a file without copying it, and it
 * stays quick with millions of names, as a search reads only the names whose hash matches.
 */
export class NameTable {
  readonly names: string[] = [];
  /** Open addressing. A slot is two words: a hash, and 1 + the index, or 0 while it is free. */
  private slots = new Int32Array(16);
  private listed = 0;

  /** The index of the name `text.slice(start, end)`, or -1. */
  find(text: string, start = 0, end = text.length): number {
    return this.slots[this.slotOf(hashOf(text, start, end), text, start, end) + 1] - 1;
  }

  /** The index of that name, which is added if it is new. */
  intern(text: string, start = 0, end = text.length): number {
    const hash = hashOf(text, start, end);
    const slot = this.slotOf(hash, text, start, end);
    if (this.slots[slot + 1] > 0) {
      return this.slots[slot + 1] - 1;
    }
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.names.push(text.slice(start, end));
    if (++this.listed * 3 > this.slots.length) {
      this.grow();
    }
    return this.names.length - 1;
  }

  /** Adds a name, unless it is taken, and says whether it did. */
  add(name: string): boolean {
    const next = this.names.length;
    return this.intern(name) === next;
  }

  /** Adds a name that will never be looked up. */
  append(name: string): number {
    return this.names.push(name) - 1;
  }

  private slotOf(hash: number, text: string, start: number, end: number): number {
    const { slots, names } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] > 0 && !(slots[slot] === hash && spells(names[slots[slot + 1] - 1], text, start, end))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(4 * old.length));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] > 0) {
        let slot = (old[from] << 1) & mask;
        while (slots[slot + 1] > 0) {
          slot = (slot + 2) & mask;
        }
        slots[slot] = old[from];
        slots[slot + 1] = old[from + 1];
      }
    }
  }
}

/** FNV-1a, with its high bits folded down. */
function hashOf(text: string, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let position = start; position < end; position++) {
    hash = Math.imul(hash ^ text.charCodeAt(position), 0x01000193);
  }
  return hash ^ (hash >>> 15);
}

function spells(name: string, text: string, start: number, end: number): boolean {
  if (name.length !== end - start) {
    return false;
  }
  for (let position = start; position < end; position++) {
    if (name.charCodeAt(position - start) !== text.charCodeAt(position)) {
      return false;
    }
  }
  return true;
}
