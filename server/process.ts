// The program that the VS Code client starts. It loads the same bundle as `bistro lsp`.
import { createRequire } from 'node:module';
import type * as server from './main.js';

(createRequire(__filename)('./server.cjs') as typeof server).startServer();
