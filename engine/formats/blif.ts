import { refuse, type Place } from '../circuit/problem.js';
import { baseName, quote, splitLines, type SourceFile } from './text.js';
import { CLOCKLESS } from './verilog/standard-modules.js';
import { emptyModule, type Module } from './verilog/module.js';
import type { Cover, Expression } from './verilog/syntax.js';
import { named } from './verilog/syntax.js';

/** Reads a BLIF file's models as modules, so that hierarchy, cells and limits work as they do for Verilog. */
export function parseBlif({ file, text }: SourceFile): Module[] {
  const modules: Module[] = [];
  let model: Model | undefined;
  for (const { words, at } of statementsOf(text, file)) {
    if (words[0] === '.model' || !model) {
      model?.finish();
      const name = words[0] === '.model' && words[1] ? words[1].replace(/(?<=.)\.blif$/, '') : baseName(file);
      model = new Model(emptyModule(name, at, modules.length === 0 ? '(* top = 1 *)' : ''));
      modules.push(model.module);
    }
    if (words[0] === '.end') {
      model.finish();
      model = undefined;
    } else if (words[0] !== '.model') {
      model.add(words, at);
    }
  }
  model?.finish();
  return modules;
}

function* statementsOf(text: string, file: string): Generator<{ words: string[]; at: Place }> {
  let pending: string[] = [];
  const lines = [...splitLines(text), ''];
  for (let index = 0; index < lines.length; index++) {
    const comment = lines[index].indexOf('#');
    const line = (comment < 0 ? lines[index] : lines[index].slice(0, comment)).trim();
    pending.push(line.endsWith('\\') ? line.slice(0, -1) : line);
    if (!line.endsWith('\\')) {
      const statement = pending.join(' ').trim();
      if (statement !== '') {
        yield { words: statement.split(/\s+/), at: { file, line: index + 2 - pending.length, column: 1 } };
      }
      pending = [];
    }
  }
}

/** These give timing, or notes of the tool that wrote the file. */
const NO_LOGIC =
  /^\.(cname|attr|param|area|delay|wire|wire_load_slope|cycle|clock_event|(default_)?(max_)?(input|output)_\w+)$/;

class Model {
  private readonly outputs: { name: string; at: Place }[] = [];
  /** Every net that the file mentions. */
  private readonly names = new Set<string>();
  private cover: Cover | undefined;

  constructor(readonly module: Module) {}

  add([command, ...words]: string[], at: Place): void {
    if (!command.startsWith('.')) {
      return this.addRow([command, ...words], at);
    }
    this.cover = undefined;
    words.forEach((word) => this.names.add(word));
    switch (command) {
      case '.inputs':
      case '.clock':
        return words.forEach((name) => this.addInput(name, at));
      case '.outputs':
        return words.forEach((name) => this.outputs.push({ name, at }));
      case '.names':
        return this.addCover(words, at);
      case '.latch':
        return this.addLatch(words, at);
      case '.subckt':
      case '.gate':
        return this.addInstance(words, at);
      case '.conn':
      case '.barbuf':
        return this.addConnection(words, at);
      case '.blackbox':
        this.module.attributes += '(* blackbox *)';
        return;
    }
    if (!NO_LOGIC.test(command)) {
      refuse(at, `${quote(command)} is not read. Write the logic with .names, .latch, .gate and .subckt.`);
    }
  }

  /** An output that is an input too, or is listed again, gets a port `NET_PO` as in a `.bench` file. */
  finish(): void {
    const { nets, items, ports } = this.module;
    for (const { name, at } of this.outputs.splice(0)) {
      let port = name;
      while (nets.get(port) || (port !== name && this.names.has(port))) {
        port += '_PO';
      }
      if (port !== name) {
        items.push({ kind: 'assignment', target: named(port), value: named(name), at });
      }
      nets.declare(nets.indexOf(port), { direction: 'output', signed: false }, at);
      ports.push({ name: port, inner: named(port) });
    }
  }

  private addInput(name: string, at: Place): void {
    const { nets } = this.module;
    if (!nets.get(name)) {
      nets.declare(nets.indexOf(name), { direction: 'input', signed: false }, at);
      this.module.ports.push({ name, inner: named(name) });
    }
  }

  private addCover(words: string[], at: Place): void {
    const output = words.at(-1) ?? refuse(at, '.names needs its inputs and then its output. Add them.');
    this.cover = { kind: 'cover', output, inputs: words.slice(0, -1), cubes: [], inverted: false, at };
    this.module.items.push(this.cover);
  }

  private addRow(words: string[], at: Place): void {
    const { cover } = this;
    if (!cover) {
      refuse(at, `Cannot read ${quote(words.join(' '))}. A BLIF line starts with a dot, or is a row under .names.`);
    }
    const row = words.join('');
    if (row.length !== cover.inputs.length + 1 || !/^[01-]*[01]$/.test(row)) {
      refuse(
        at,
        `A row of ${cover.output} needs 0, 1 or - for each of ${cover.inputs.length} inputs, and then 0 or 1.`,
      );
    }
    if (cover.cubes.length > 0 && cover.inverted !== row.endsWith('0')) {
      refuse(
        at,
        `The rows of ${cover.output} end in both 0 and 1. List only those that give 1, or only those that give 0.`,
      );
    }
    cover.inverted = row.endsWith('0');
    cover.cubes.push(row.slice(0, -1));
  }

  private addLatch([data, state, ...rest]: string[], at: Place): void {
    const initial = rest.length % 2 === 1 ? rest.pop() : '3';
    const [type = 're', control = 'NIL'] = rest;
    if (!state || rest.length > 2 || !/^(re|fe|ah|al)$/.test(type) || !/^[0-3]$/.test(initial ?? '')) {
      refuse(at, 'Write .latch INPUT OUTPUT, then perhaps re, fe, ah or al with a clock, then perhaps 0 to 3.');
    }
    const store = { kind: 'process', target: named(state), at } as const;
    const value = named(data);
    if (control === 'NIL') {
      this.module.items.push({ ...store, edges: [], branches: [{ value }], attributes: CLOCKLESS });
    } else if (type.endsWith('e')) {
      this.module.items.push({
        ...store,
        edges: [{ signal: named(control), rising: type === 're' }],
        branches: [{ value }],
      });
    } else {
      const condition: Expression =
        type === 'ah' ? named(control) : { kind: 'unary', operator: '!', operand: named(control) };
      this.module.items.push({ ...store, edges: [], branches: [{ condition, value }] });
    }
    if (initial === '0' || initial === '1') {
      this.module.items.push({ kind: 'initial', name: state, at });
    }
  }

  private addInstance([type, ...words]: string[], at: Place): void {
    const pairs = words.map((word) => /^([^=]+)=(.+)$/.exec(word));
    if (!type || pairs.includes(null)) {
      refuse(at, 'Name the model or cell, and then each connection as PORT=NET.');
    }
    const connections = pairs.flatMap((pair) => (pair ? [{ name: pair[1], value: named(pair[2]) }] : []));
    const { items, uses } = this.module;
    const count = uses.get(type) ?? 0;
    items.push({ kind: 'instance', type, name: `${type}_${count}`, parameters: [], connections, at });
    uses.set(type, count + 1);
  }

  private addConnection(words: string[], at: Place): void {
    if (words.length !== 2) {
      refuse(at, 'A connection takes two nets: its source, then its target.');
    }
    this.module.items.push({ kind: 'assignment', target: named(words[1]), value: named(words[0]), at });
  }
}
