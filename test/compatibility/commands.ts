/** Each runs with `--json` in a copy of frozen/, and has its record in frozen/stored/NAME.json. Change none: add one. */
export const COMMANDS = {
  check: 'check alu/alu.bist',
  'bad-input': 'check missing.bist',
  'run-options': 'run multiplier/multiplier.bist --scheme small --no-emit --classify --masked --threads 1',
  shard: 'run alu/alu.bist --shard 2/3',
  init: 'init multiplier/multiplier.bench --output new.bist',
  'faultsim-random': 'faultsim multiplier/multiplier.bench --random 100 --seed 7 --no-collapse',
  'faultsim-pat': 'faultsim alu/alu.v --top alu --patterns stored/alu.pat --classify',
  'faultsim-stil': 'faultsim alu/alu.v --patterns stored/alu.stil',
  'faultsim-sequence': 'faultsim watchdog/watchdog.bench --sequential --patterns stored/watchdog.pat',
  atpg: 'atpg alu/alu.v --fill min-transition',
  learn: 'learn stored/counter.bench',
  diagnose: 'diagnose alu/alu.bist stored/alu.log --most 1',
  signature: 'signature uart/on-the-bench.bist --scheme field --seed 0xACE1 --patterns 300',
  explore: 'explore alu/alu.bist --trials 1',
  methods: 'methods',
};
