import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { tool, verilogIn } from './icarus.js';
import type { Simulated } from './schemes.js';
import { scratch } from './scratch.js';

/** Compiles a scheme's hardware under a testbench of our own, whose instance `dut` has the given connections. */
export function compileBench({ name }: Simulated, folder: string, connections: string[], body: string) {
  const ports = ['clock', 'reset_n', ...connections].map((port) => `.bist_${port}(${port})`);
  const work = scratch({
    'bench.v': `module ${name}_tb;
      reg clock = 0, reset_n = 1;
      ${body}
      ${name}_bist dut (.bist_start(1'b0), ${ports.join(', ')});
    endmodule`,
  });
  tool(work, 'iverilog', 'bench.v', ...verilogIn(folder).filter((file) => !file.endsWith('_tb.v')));
  return work;
}

/** Speaks OpenOCD's remote bit-bang protocol on its standard streams. The test clock ticks with every change of TCK. */
const BIT_BANG = `reg tck = 0, tms = 1, tdi = 0;
  wire tdo;
  integer request;
  initial begin
    #1 reset_n = 0;
    #1 reset_n = 1;
    forever begin
      request = $fgetc('h8000_0000);
      if (request == -1 || request == "Q") $finish;
      if (request == "R") begin $write("%b", tdo); $fflush; end
      if (request >= "0" && request <= "7") begin
        {tms, tdi} = request[1:0];
        #1 tck = request[2];
        #1 clock = 1;
        #1 clock = 0;
      end
    end
  end`;

/** Has OpenOCD play an SVF file against the chip in Icarus, over loopback. `fault` is Verilog to add to the bench. */
export async function playSvf(scheme: Simulated, folder: string, svf: string, fault = '') {
  const work = compileBench(scheme, folder, ['tck', 'tms', 'tdi', 'tdo'], `${BIT_BANG} ${fault}`);
  const chip = spawn('vvp', ['-n', 'a.out'], { cwd: work });
  chip.stdin.on('error', () => undefined);
  const server = createServer((socket) => {
    socket.setNoDelay().on('error', () => undefined);
    socket.pipe(chip.stdin);
    chip.stdout.pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const commands = [
    ...['gdb_port', 'tcl_port', 'telnet_port'].map((port) => `${port} disabled`),
    'adapter driver remote_bitbang',
    'remote_bitbang host 127.0.0.1',
    `remote_bitbang port ${(server.address() as AddressInfo).port}`,
    'jtag newtap chip tap -irlen 4 -ircapture 0x1 -irmask 0xf -expected-id 0x1b157001',
    'init',
    `svf {${path.resolve(folder, svf)}}`,
    'shutdown',
  ];
  const openocd = spawn(
    'openocd',
    commands.flatMap((command) => ['-c', command]),
  );
  let log = '';
  openocd.stderr.on('data', (text) => (log += text));
  const [status] = await once(openocd, 'close');
  chip.kill();
  server.close();
  return { status, log };
}
