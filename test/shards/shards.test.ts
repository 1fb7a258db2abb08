import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { decode, encode } from '../../cli/shards/encoding.js';
import type { ShardHeader } from '../../cli/shards/shard-file.js';
import { packShare, readShard, shardContent } from '../../cli/shards/shard-file.js';
import type { TestShare } from '../../engine/flow/test-share.js';
import { bistro } from '../support/command.js';
import { COMMAND, ROOT } from '../support/paths.js';
import { scratch } from '../support/scratch.js';

const STORED = path.join(ROOT, 'test/shards/stored');
const VERSION = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8')).version;

/** The stored spec and its inputs in a fresh folder, with the stored shards or without. */
function project({ shards = false } = {}) {
  const folder = scratch();
  fs.cpSync(STORED, folder, { recursive: true, filter: (file) => shards || !file.endsWith('.shard') });
  return folder;
}

function rewrite(file: string, change: (header: ShardHeader, shares: TestShare[]) => unknown) {
  const { header, shares } = readShard(file);
  const unpacked = shares();
  change(header, unpacked);
  fs.writeFileSync(file, Buffer.concat(shardContent(header, unpacked.map(packShare))));
}

function edit(file: string, from: string | RegExp, to: string) {
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));
}

/** All that a run leaves behind, but for its times and where it stands. */
function outcome(folder: string, ...args: string[]) {
  const { status, stdout, stderr } = bistro(folder, ...args, '--junit', 'generated/junit.xml');
  const files = fs
    .readdirSync(path.join(folder, 'generated'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.includes('.'))
    .sort()
    .map((name) => [name, fs.readFileSync(path.join(folder, 'generated', name), 'utf8')]);
  return { status, stderr, files, stdout: stdout.replaceAll(folder, '').replace(/"seconds": \{[^}]*\}/g, '') };
}

describe('bistro run --shard and bistro merge', () => {
  it('give the bytes of a single run, from shards made in other folders and with other line ends', () => {
    const [single, node, merging] = [project(), project(), project()];
    edit(path.join(node, 'counter.bench'), /\n/g, '\r\n');
    // Four shards are more than any of the tests has blocks.
    for (const shard of ['1/4', '2/4', '3/4', '4/4']) {
      assert.equal(bistro(node, 'run', 'main.bist', '--shard', shard).status, 0);
    }
    assert.ok(!fs.existsSync(path.join(node, 'generated')));
    const expected = outcome(single, 'run', 'main.bist', '--json');
    assert.equal(expected.status, 1);
    assert.ok(expected.files.some(([name]) => name.endsWith('.html')));
    assert.deepEqual(outcome(merging, 'merge', 'main.bist', path.join(node, 'main.shards'), '--json'), expected);
  });

  it('carry the options over to the merge, which finds the spec from a shard', () => {
    const [single, sharded] = [project(), project()];
    const options = ['--scheme', 'topped', '--masked', '--classify'];
    const { json } = bistro(sharded, 'run', 'main.bist', '--shard', '1/1', '--output', 'a/b', '--json', ...options);
    assert.deepEqual(json(), { format: 1, shard: 1, shards: 1, file: 'a/b/topped-1-of-1.shard', problems: [] });
    assert.deepEqual(outcome(sharded, 'merge', json().file), outcome(single, 'run', 'main.bist', ...options));
  });

  it('write the same shard on any thread count', () => {
    const folder = project();
    edit(path.join(folder, 'main.bist'), 'patterns 520', 'patterns 400_000');
    const [one, three] = ['1', '3'].map((threads) => {
      const options = ['--scheme', 'drooping', '--threads', threads, '--output', `${threads}.shard`];
      bistro(folder, 'run', 'main.bist', '--shard', '1/2', ...options);
      return fs.readFileSync(path.join(folder, `${threads}.shard`));
    });
    assert.ok(one.equals(three));
  });

  it('take the figures from the shards, and say when an earlier version made them', () => {
    const folder = project({ shards: true });
    for (const file of ['1-of-2.shard', '2-of-2.shard']) {
      rewrite(path.join(folder, file), (header, [{ grading, activity }]) => {
        header.bistro = '0.0.9';
        grading.firstDetected.fill(0);
        activity.toggles = 21;
      });
    }
    const { schemes, problems } = bistro(folder, 'merge', '.', '--json', '--no-emit').json();
    assert.deepEqual([schemes[0].coverage, schemes[0].toggles], [0, 42]);
    assert.match(problems.at(-1).message, /simulated by Bistro 0\.0\.9/);
  });

  it('merge the shards that Bistro 0.1.0 made', () => {
    const { status, stderr, json } = bistro(project({ shards: true }), 'merge', '.', '--json', '--no-emit');
    assert.equal(status, 1, stderr);
    const expected = JSON.parse(fs.readFileSync(path.join(STORED, 'schemes.json'), 'utf8'));
    assert.deepEqual(fieldsLike(expected, json().schemes), expected);
  });

  it('store every kind of value exactly', () => {
    const data = {
      signature: 2n ** 200n + 1n,
      numbers: [0.1 + 0.2, -Infinity, NaN],
      delays: new Map([[0.5, 3]]),
      arrays: [
        Int32Array.of(7, -1, 2).subarray(1),
        Uint32Array.of(2 ** 32 - 1),
        Float64Array.of(Math.PI),
        new Int32Array(),
      ],
    };
    assert.deepEqual(decode(encode(data)), data);
  });

  for (const args of [
    ['--shard', '0/2'],
    ['--shard', '3/2'],
    ['--shard', '2'],
    ['--output', 'x'],
  ]) {
    it(`refuse ${args.join(' ')}`, () => {
      const { status, stderr } = bistro(STORED, 'run', 'main.bist', ...args);
      assert.equal(status, 2);
      assert.match(stderr, /Give I\/N|--output goes with --shard/);
    });
  }
});

/** Later versions may add fields. */
function fieldsLike(model: unknown, value: unknown): unknown {
  if (typeof model !== 'object' || model === null || typeof value !== 'object' || value === null) {
    return value;
  }
  if (Array.isArray(value)) {
    return value.map((item, index) => fieldsLike(Reflect.get(model, index), item));
  }
  return Object.fromEntries(
    Object.entries(model).map(([key, part]) => [key, fieldsLike(part, Reflect.get(value, key))]),
  );
}

describe('bistro merge refuses', () => {
  type Spoil = (file: (name: string) => string) => unknown;
  const SECOND = '2-of-2.shard';
  const header =
    (fields: Partial<ShardHeader>, names = [SECOND]): Spoil =>
    (file) =>
      names.forEach((name) => rewrite(file(name), (old) => Object.assign(old, fields)));

  const cases: [string, Spoil, RegExp, ...string[]][] = [
    [
      'a missing shard',
      (file) => fs.rmSync(file(SECOND)),
      /Shard 2 of 2 is missing.*`bistro run main.bist --shard 2\/2`/,
    ],
    [
      'a repeated one',
      (file) => fs.cpSync(file(SECOND), file('copy.shard')),
      /^copy.shard:1:1: Shard 2 is given twice/,
    ],
    [
      'another spec',
      (file) => edit(file('main.bist'), '1_100', '1_101'),
      /not made from main.bist.*same goes for 2-of-2/,
    ],
    ['another import', (file) => edit(file('cuts.bist'), '700', '701'), /made from another cuts.bist\./],
    ['another netlist', (file) => edit(file('counter.bench'), 'XNOR', 'XOR'), /made from another counter.bench\./],
    ['another library', (file) => edit(file('gates.lib'), ': 2', ': 3'), /made from another gates.lib\./],
    ['other cubes', (file) => edit(file('cubes.pat'), '10XX', '11XX'), /made from another cubes.pat\./],
    ['another count', header({ shards: 3 }), /^2-of-2.shard:1:1: This shard is one of 3 .* 1-of-2.shard is one of 2 /],
    ['mixed options', header({ options: { classify: true } }), /with --classify, but .* with no options/],
    ['an option that the shards lack', () => undefined, /was not run with --masked/, '--masked'],
    ['mixed versions', header({ bistro: '0.0.9' }), /by Bistro 0\.0\.9 .* but .* by Bistro 0\.1\.0/],
    ['a newer version', header({ bistro: '999.0.0' }, ['1-of-2.shard', SECOND]), RegExp(`newer than this ${VERSION}`)],
    ['another design', (file) => rewrite(file(SECOND), ({ tests }) => (tests[1].design = '0')), /design for 'topped'/],
    [
      'a folder with no shard',
      (file) => fs.mkdirSync(file('empty')),
      /^empty:1:1: This folder holds no shard/,
      'empty',
    ],
    ['what is no shard', () => undefined, /^cubes.pat:1:1: This is not a shard/, 'cubes.pat'],
  ];
  for (const [what, spoil, message, ...args] of cases) {
    it(what, () => {
      const folder = project({ shards: true });
      spoil((name) => path.join(folder, name));
      const { status, stdout, stderr } = bistro(folder, 'merge', 'main.bist', '.', ...args);
      assert.deepEqual([status, stdout, fs.existsSync(path.join(folder, 'generated'))], [2, '', false]);
      assert.match(stderr, message);
    });
  }

  it('a shard that is cut short or changed at any place, and one of a later format', () => {
    const whole = fs.readFileSync(path.join(STORED, SECOND));
    const file = path.join(scratch(), SECOND);
    const assertRefused = (bytes: Uint8Array, message: RegExp) => {
      fs.writeFileSync(file, bytes);
      assert.throws(() => readShard(file), message);
    };
    for (let place = 0; place < whole.length; place += 1 + (place >> 4)) {
      assertRefused(whole.subarray(0, place), /damaged or cut short/);
      assertRefused(whole.with(place, whole[place] ^ 1), /damaged or cut short|not a shard/);
    }
    assertRefused(Buffer.concat([whole, whole]), /damaged/);
    assertRefused(Buffer.from('bistro-shard 2 anything\n'), /has format 2.*newer Bistro/);
  });
});

/** Notes its options, and runs the job at once. It fails the task that `LOSE` names. */
const SBATCH = `#!/usr/bin/env bash
while [[ $1 == --* ]]; do
  echo "$1" >> options
  [[ $1 == --array=* ]] && array=\${1#*=}
  shift
done
[[ -z $array ]] && exec bash "$@"
for task in $(seq \${array%-*} \${array#*-}); do
  [[ $task == "$LOSE" ]] || SLURM_ARRAY_TASK_ID=$task bash "$@" >&2
done
echo '77;cluster'
`;

describe('the Slurm script', () => {
  it('merges after its job array, and reruns a lost shard alone', () => {
    const folder = project();
    fs.renameSync(path.join(folder, 'main.bist'), path.join(folder, 'my spec.bist'));
    const command = `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`;
    const bin = scratch({ sbatch: SBATCH, bistro: command });
    fs.readdirSync(bin).forEach((name) => fs.chmodSync(path.join(bin, name), 0o755));
    const submit = (variables: object) =>
      spawnSync(
        'bash',
        [path.join(ROOT, 'examples/cluster/slurm.sh'), 'my spec.bist', '2', '--scheme', 'topped', '--junit', 'j.xml'],
        {
          cwd: folder,
          encoding: 'utf8',
          env: { ...process.env, PATH: `${bin}${path.delimiter}${process.env.PATH}`, ...variables },
        },
      );
    assert.match(submit({ LOSE: '2' }).stderr, /Shard 2 of 2 is missing.* --shard 2\/2 --scheme topped`/);
    const { status, stdout } = submit({ ONLY: '2' });
    assert.equal(status, 0);
    assert.match(stdout, /^topped +6 /m);
    assert.deepEqual(fs.readFileSync(path.join(folder, 'options'), 'utf8').match(/--(array|dependency).*/g), [
      '--array=1-2',
      '--dependency=afterany:77',
      '--array=2',
      '--dependency=afterany:77',
    ]);
  });
});
