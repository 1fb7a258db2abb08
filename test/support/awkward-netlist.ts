/** A netlist over the test library that breaks every test rule that Bistro repairs. */
export const AWKWARD = `
module box (input clk, input [1:0] d, output [1:0] q); endmodule

module store (input c, r, d, output reg q); always @(posedge c or posedge r) if (r) q <= 0; else q <= d; endmodule

module awkward (input clk, clk2, rst_n, mode, input [5:0] in, output [19:0] out, output clk_out, bist_done);
  BUF root (.A(clk), .Y(tree));
  INV flip (.A(tree), .Y(tree_n));
  DFF plain (.D(in[0]), .CK(tree), .Q(out[0]), .QN(plain_n));
  DFFN falling (.D(plain_n), .CK(tree), .QN(out[1]));
  DFF through_inverter (.D(in[1]), .CK(tree_n), .QN(out[2]));
  EDFF enabled (.D(out[2]), .E(in[2]), .CK(clk2), .Q(out[3]));

  ICG outer (.CK(tree), .E(in[3]), .GCK(gated));
  ICG inner (.CK(gated), .E(out[0]), .GCK(gated_twice));
  SDFF behind_gate (.D(in[4]), .SI(in[5]), .SE(mode), .CK(gated), .Q(out[4]));
  SDFF behind_both (.D(in[5]), .SI(out[4]), .SE(mode), .CK(gated_twice), .Q(out[5]));
  DFFN falling_behind_gate (.D(in[0]), .CK(gated), .QN(out[6]));

  DFFRS divider (.D(half_n), .CK(clk), .RN(rst_n), .S(1'b0), .Q(half));
  INV divide (.A(half), .Y(half_n));
  DFF divided (.D(in[1]), .CK(half), .Q(out[7]));
  and (hand_gated, clk2, in[2]);
  reg by_hand, soft;
  always @(posedge hand_gated) by_hand <= in[3];
  NAND2 makes_reset (.A(in[4]), .B(by_hand), .Y(made_n));
  DFFRS reset_inside (.D(in[0]), .CK(clk), .RN(made_n), .S(1'b0), .Q(out[8]));
  DFFRS set_by_low (.D(in[1]), .CK(clk), .RN(1'b1), .S(rst_n), .Q(out[9]));
  always @(negedge clk2 or negedge rst_n) if (!rst_n) soft <= 1; else soft <= soft ^ in[5];
  store tied (clk, 1'b0, soft, stored);
  assign out[10] = stored & clk;

  LATCH open (.D(in[2]), .G(tree_n), .Q(out[11]));
  MUX2 feedback (.A(in[0]), .B(out[12]), .S(in[1]), .Y(looped));
  LATCH first (.D(looped), .G(tree), .Q(middle));
  LATCH second (.D(middle), .G(tree_n), .Q(out[12]));

  TBUF one (.A(in[0]), .EN(in[1]), .Y(out[13]));
  bufif1 (out[13], in[2], in[3]);
  assign out[13] = in[4] ? out[0] : 1'bz;
  notif0 (out[14], in[5], out[3]);

  box memory (.clk(tree), .d({out[7], in[0] ^ in[3]}), .q(out[16:15]));
  ROM rom (.A(in[3:0]), .Q({out[17], \\wire , \\a\`"b//c , \\größe }));
  HA \\this (.A(\\wire ), .B(\\größe ), .S(out[18]), .C(bist_shift));
  AOI21 last (.A(bist_shift), .B(\\a\`"b//c ), .C(in[4]), .Y(out[19]));
  BUF leaves (.A(tree), .Y(clk_out));
  assign bist_done = out[19];
endmodule
`;
