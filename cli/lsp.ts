import { createRequire } from 'node:module';
import type { Command } from 'commander';

export function addLsp(program: Command): void {
  program
    .command('lsp')
    .description('run the language server, for any editor')
    .option('--stdio', 'talk over standard input and output, which is the default')
    .option('--clientProcessId <id>', 'end when this process does')
    .action(serve);
}

/** The server is a bundle of its own, so that the other commands start without it. */
function serve({ stdio }: { stdio?: boolean }): void {
  if (!stdio) {
    process.argv.push('--stdio');
  }
  const { startServer } = createRequire(__filename)('./server.cjs') as { startServer(): void };
  startServer();
}
