/** A hash set of keys that are each `width` words long. It numbers them in the order in which they come. */
export class KeySet {
  size = 0;
  /** Key `i` starts at word `i * width`. */
  keys: Int32Array;
  /** One more than a key's number, or 0 in a free slot. */
  private slots = new Int32Array(FIRST_SLOTS);

  constructor(readonly width: number) {
    this.keys = new Int32Array((FIRST_SLOTS / 2) * width);
  }

  /** Tells whether the key is new. */
  add(key: Int32Array): boolean {
    const slot = this.slotOf(key, 0);
    if (this.slots[slot] !== 0) {
      return false;
    }
    for (let word = 0; word < this.width; word++) {
      this.keys[this.size * this.width + word] = key[word];
    }
    this.slots[slot] = ++this.size;
    if (2 * this.size === this.slots.length) {
      this.grow();
    }
    return true;
  }

  private slotOf(words: Int32Array, start: number): number {
    const { slots, keys, width } = this;
    let hash = 0;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ words[start + word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const other = (slots[slot] - 1) * width;
      let word = 0;
      while (other >= 0 && word < width && keys[other + word] === words[start + word]) {
        word++;
      }
      if (other < 0 || word === width) {
        return slot;
      }
    }
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let index = 0; index < this.size; index++) {
      this.slots[this.slotOf(keys, index * this.width)] = index + 1;
    }
  }
}

const FIRST_SLOTS = 1024;
