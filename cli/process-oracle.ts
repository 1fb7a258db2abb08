import type { ChildProcessByStdio } from 'node:child_process';
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { counted } from '../engine/circuit/wording.js';
import type { Word } from '../engine/learning/mealy.js';
import type { Oracle } from '../engine/learning/oracle.js';
import { LearningFailure } from '../engine/learning/state-miner.js';

const PATIENCE_SECONDS = 30;

/**
 * A simulator in a process of its own. It reads lines: `reset`, which it does not answer, or the bits of the inputs, to
 * which it answers with a line of the outputs' bits before it takes a clock edge. An unknown output counts as 0.
 */
export class ProcessOracle implements Oracle {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly lines: string[] = [];
  private ending?: string;
  private wake?: () => void;

  constructor(
    [program, ...args]: string[],
    readonly inputs: number,
    readonly outputs: number,
  ) {
    this.child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
    // A broken pipe is reported as the end of the process.
    this.child.stdin.on('error', () => undefined);
    this.child.on('error', (error) => this.end(`could not be started (${error.message}). Check its name.`));
    this.child.on('close', (code, signal) =>
      this.end(`ended (${signal ?? `exit code ${code}`}). It must run until its input ends.`),
    );
    createInterface({ input: this.child.stdout }).on('line', (line) => {
      this.lines.push(line.trim());
      this.wake?.();
    });
  }

  async respond(word: Word): Promise<Word> {
    const rows = word.map((input) => (2 ** this.inputs + input).toString(2).slice(1));
    this.child.stdin.write(`reset\n${rows.join('\n')}\n`);
    await this.receive(word.length);
    if (this.lines.length > word.length) {
      throw new LearningFailure("The simulator prints more lines than it is given inputs. It must not answer 'reset'.");
    }
    return this.lines.splice(0).map((line) => parseInt(line.replace(/[^1]/g, '0'), 2));
  }

  dispose(): void {
    this.child.stdin.destroy();
    this.child.stdout.destroy();
    this.child.kill();
  }

  private async receive(count: number): Promise<void> {
    const silence = `did not answer for ${PATIENCE_SECONDS} seconds. It must flush its output after each line.`;
    const timer = setTimeout(() => this.end(silence), 1000 * PATIENCE_SECONDS);
    while (this.lines.length < count && !this.ending && this.lines.slice(0, 1).every((line) => this.isAnswer(line))) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    clearTimeout(timer);
    const stray = this.lines.find((line) => !this.isAnswer(line));
    if (stray !== undefined) {
      throw new LearningFailure(
        `The simulator printed '${stray.slice(0, 60)}'. It must print only lines of ${counted(this.outputs, 'bit')}.`,
      );
    }
    if (this.lines.length < count) {
      throw new LearningFailure(`The simulator ${this.ending}`);
    }
  }

  private isAnswer(line: string): boolean {
    return line.length === this.outputs && /^[01xz]*$/i.test(line);
  }

  private end(reason: string): void {
    this.ending ??= reason;
    this.wake?.();
  }
}
