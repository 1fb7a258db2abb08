/**
 * Turns a file's bytes into text with `\n` line ends. UTF-8 and UTF-16 are told apart with or without a byte-order
 * mark; anything else is read as Latin-1, which keeps the ASCII of every legacy code page.
 */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes);
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

function decode(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  if (wide) {
    return new TextDecoder(wide).decode(bytes);
  }
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return new TextDecoder('utf-8', { fatal: !hasMark }).decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}

function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return 'utf-16le';
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return 'utf-16be';
  }
  return undefined;
}

export type Format = 'bench' | 'blif' | 'liberty' | 'stil' | 'verilog';

export interface SourceFile {
  file: string;
  text: string;
  /** Where it is known beforehand. */
  format?: Format;
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** A line of a pattern file or a log, up to its `*`, `#` or `//`. */
export function withoutComment(line: string): string {
  return line.replace(/(\*|#|\/\/).*/s, '');
}

/** A file's name without its folder and extensions: `s27` for `iscas/s27.bench.gz`. */
export function baseName(file: string): string {
  const name = file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);
  return name.replace(/\.gz$/i, '').replace(/(?<=.)\.[^.]*$/, '');
}

/** A piece of the user's file, short and printable enough for a message. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, '?')}"`;
}
