const LINE_LENGTH = 120;

/** Indents by two spaces, and breaks a long line after a comma or before an operator. */
export function indent(lines: string[]): string[] {
  return lines.flatMap((line) => (line === '' ? [line] : wrap(`  ${line}`)));
}

/** Puts an empty line between those sections that hold anything. */
export function sections(...parts: string[][]): string[] {
  return parts.filter((part) => part.length > 0).flatMap((part, index) => (index === 0 ? part : ['', ...part]));
}

export function moduleVerilog(name: string, ports: string[], body: string[]): string[] {
  const header = ports.length > 0 ? [`module ${name} (`, ...indent(commaSeparated(ports)), ');'] : [`module ${name};`];
  return [...header, ...indent(body), 'endmodule'];
}

/** `connections` pairs each port with what it is connected to. */
export function instanceVerilog(module: string, name: string, connections: [string, string][]): string[] {
  const ports = connections.map(([port, wire]) => `.${port}(${wire})`);
  return [`${module} ${name} (`, ...commaSeparated(ports).map((port) => `  ${port}`), ');'];
}

function commaSeparated(items: string[]): string[] {
  return items.map((item, index) => (index < items.length - 1 ? `${item},` : item));
}

function wrap(line: string): string[] {
  if (line.length <= LINE_LENGTH || /^\s*\/\//.test(line) || line.includes('"')) {
    return [line];
  }
  const margin = ' '.repeat(line.search(/\S/) + 4);
  const [first, ...pieces] = line.split(/(?<=,) | (?=[\^|] )/);
  const lines = [first];
  for (const piece of pieces) {
    const joined = `${lines[lines.length - 1]} ${piece}`;
    if (joined.length <= LINE_LENGTH) {
      lines[lines.length - 1] = joined;
    } else {
      // The space at the end of an escaped name is replaced by the line end, which does as well.
      lines.push(margin + piece);
    }
  }
  return lines;
}
