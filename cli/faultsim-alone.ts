// The program with `faultsim` alone, which needs neither the language nor the methods.
import { addFaultsim } from './faultsim.js';
import { runProgram } from './program.js';

void runProgram([addFaultsim]);
