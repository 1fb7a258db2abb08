/** A chain of two cells over the test library, with an inversion between them. */
export const SHIFTER = `module shifter (input clk, se, si, input [1:0] a, output so, y);
  SDFF first (.D(a[1]), .SI(si), .SE(se), .CK(clk), .QN(y));
  SDFF second (.D(a[0]), .SI(y), .SE(se), .CK(clk), .Q(so));
endmodule`;

export const SHIFTER_STIL = `STIL 1.0 { Design 2005; } Header { Ann {* a note; } *} }
Signals { "clk" In; "se" In; "si" In { ScanIn; } a[1..0] In; "so" Out { ScanOut; } "y" Out; }
SignalGroups { all = '"clk" + "se" + "si" + a'; pi = 'all - "si"'; po = '"so" + "y"'; } // groups
Timing { WaveformTable t { Period '100ns'; Waveforms {
  all { 01 { '0ns' D/U; } } "clk" { K { '0ns' D; '50ns' U; '70ns' D; } }
} } }
ScanStructures { ScanChain c { ScanLength 2; ScanIn "si"; ScanOut "so"; ScanInversion 1;
  ScanCells "shifter.first.SI" ! "shifter.second.SI";
} }
PatternBurst b { PatList { p; } } PatternExec { PatternBurst b; }
Procedures { shift { V { "se" = 1; } Shift { V { "si" = #; "so" = #; "clk" = K; } } }
  capture { "label": V { pi = \\r4 #; po = ##; } } }
MacroDefs { idle { V { all = \\r5 0; } } }
Pattern p { W t; /* the patterns */
  Macro idle;
  Call shift { "si" = 01; }
  Call capture { pi = K010; po = HL; }
  Call shift { "so" = LL; "si" = 00; }
  Loop 2 { Call capture { pi = 000N; po = XH; } }
  Call shift { "so" = HH; }
}
`;
