// The program with every command.
import { addAtpg } from './atpg.js';
import { addCheck } from './check.js';
import { addDiagnose } from './diagnose.js';
import { addExplore } from './explore.js';
import { addFaultsim } from './faultsim.js';
import { addInit } from './init.js';
import { writeJunitFailure } from './junit.js';
import { addLearn } from './learn.js';
import { addLsp } from './lsp.js';
import { addMerge } from './merge.js';
import { addMethods } from './methods.js';
import { runProgram } from './program.js';
import { addRun } from './run.js';
import { addSignature } from './signature.js';

const COMMANDS = [
  addRun,
  addMerge,
  addCheck,
  addExplore,
  addInit,
  addFaultsim,
  addAtpg,
  addLearn,
  addDiagnose,
  addSignature,
  addMethods,
  addLsp,
];

void runProgram(COMMANDS, (error) => writeJunitFailure(process.argv, error));
