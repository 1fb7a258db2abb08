#!/usr/bin/env node
// Loading every command takes longer than most fault simulations do, so `faultsim` has a small bundle of its own.
import { createRequire } from 'node:module';

createRequire(__filename)(process.argv[2] === 'faultsim' ? './faultsim-alone.cjs' : './commands.cjs');
