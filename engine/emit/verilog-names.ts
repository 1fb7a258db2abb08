/** A name as a Verilog identifier: as it is where it can be, and otherwise escaped, which ends in a space. */
export function identifier(name: string): string {
  if (/^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name)) {
    return name;
  }
  // Simulators' preprocessors find macros, strings and comments even inside an escaped name.
  const spelled = name.replace(/[^!-~]|[%`"]|(?<=\/)[/*]|(?<=\()\*/gu, encodeCharacter);
  return `\\${UNESCAPABLE.has(spelled) ? encodeCharacter(spelled[0]) + spelled.slice(1) : spelled} `;
}

/**
 * A netlist's name as an identifier that differs from the ports that Bistro adds: `bist_done` becomes `user_bist_done`.
 * Any other name, even one that starts with `bist_`, stays what `identifier` makes of it.
 */
export function userIdentifier(name: string): string {
  return identifier(userName(name));
}

/** As `userIdentifier`, but not escaped. */
export function userName(name: string): string {
  return name.includes('bist_') && ADDED_PORT.test(name) ? `user_${name}` : name;
}

/** A prefix for generated wires and instances that none of `names` starts with: `bist_`, or `bist1_` and so on. */
export function freePrefix(names: readonly string[]): string {
  const taken = new Set(names.filter((name) => name.startsWith('bist')).map((name) => /^bist\d*_/.exec(name)?.[0]));
  let prefix = 'bist_';
  for (let count = 1; taken.has(prefix); count++) {
    prefix = `bist${count}_`;
  }
  return prefix;
}

function encodeCharacter(character: string): string {
  const bytes = [...new TextEncoder().encode(character)];
  return bytes.map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}

const ADDED_PORT =
  /^(user_)*bist_(clock|reset_n|start|done|pass|signature|test|tck|tms|tdi|tdo|tdo_enable|psel|penable|pwrite|paddr|pwdata|prdata|pready|pslverr|hold|clear|scan_enable|scan_in|scan_out|stream|stream_take)$/;

/** Verilator takes these for SystemVerilog's own even when they are escaped. */
const UNESCAPABLE = new Set(['this', 'super', 'mailbox', 'process', 'semaphore', 'std']);

/** Of Verilog and SystemVerilog, and the few that Icarus Verilog adds. */
const KEYWORDS = new Set([
  ...UNESCAPABLE,
  ...`accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind
  bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config
  const constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do
  edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface
  endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event
  eventually expect export extends extern final first_match for force foreach forever fork forkjoin function generate
  genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial
  inout input inside instance int integer interconnect interface intersect join join_any join_none large let liblist
  library local localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime
  nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority
  program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc
  randcase randomize randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos
  rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal
  showcancelled signed small soft solve specify specparam static string strong strong0 strong1 struct supply0 supply1
  sync_accept_on sync_reject_on table tagged task throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0
  tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored
  virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor
  xor`.split(/\s+/),
]);
