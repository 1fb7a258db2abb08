/** What the language says of a keyword. Syntax errors, completion and hovers all read this. */
export interface Entry {
  keyword: string;
  help: string;
  example: string;
  /** What completion writes after the keyword, in the editor's snippet syntax. */
  snippet?: string;
}

export interface ItemEntry extends Entry {
  /** A block may hold several of these. */
  repeats?: boolean;
  /** The kind of netlist name that the item lists. */
  names?: 'module' | 'input' | 'cell' | 'net';
}
