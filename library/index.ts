/** What scripts can import from the package. All of it is public interface: see docs/library.md. */
export { checkSpec, runSpec, type CheckOptions, type RunOptions, type SpecResult } from './specs.js';
export type { SchemeResult } from './scheme-result.js';
export { generateTests, type GeneratedTests, type TestOptions } from './test-generation.js';
export { loadNetlist, loadPatterns, type NetlistOptions } from './files.js';
export { faultSimulate, inputNames, outputNames, simulate, type FaultReport } from './simulation.js';
export { readBench } from '../engine/formats/bench.js';
export { readBlif, readVerilog, type ReadOptions } from '../engine/formats/netlist-text.js';
export { readLiberty } from '../engine/formats/liberty/read.js';
export { readPatterns, type PatternSet } from '../engine/formats/patterns.js';
export { readStil } from '../engine/formats/stil/read.js';
export { Driver, faninsOf, placeOf, type Circuit } from '../engine/circuit/circuit.js';
export { describeProblem, InputError, type Place, type Problem } from '../engine/circuit/problem.js';
export type { CellLibrary } from '../engine/formats/verilog/definitions.js';
export type { LoadedCircuit } from '../server/host/netlists.js';
export {
  learnMachine,
  describeVerdict,
  type Learned,
  type LearnOptions,
  type Verdict,
} from '../engine/learning/learn.js';
export { oracleOf, type Oracle, type SteppedBlock } from '../engine/learning/oracle.js';
export { LearningFailure } from '../engine/learning/state-miner.js';
export { encodeMachine, type EncodedMachine } from '../engine/learning/encode.js';
export { learnedVerilog, type BlockInterface } from '../engine/emit/learned-verilog.js';
