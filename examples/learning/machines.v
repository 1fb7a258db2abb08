// Small machines to learn: bistro learn machines.v --top lock --reset reset --output lock_model.v

// Counts from 0 to 9 while enabled.
module decade (input clk, input reset, input enable, output reg [3:0] count);
  always @(posedge clk)
    if (reset) count <= 4'd0;
    else if (enable) count <= count == 4'd9 ? 4'd0 : count + 4'd1;
endmodule

// A start bit, eight data bits and a stop bit. After a missing stop bit it waits for the line to go idle.
module receiver (input clk, input reset, input line, output done);
  localparam [3:0] IDLE = 4'd0, FIRST_BIT = 4'd1, STOP = 4'd9, DONE = 4'd10, LOST = 4'd11;
  reg [3:0] phase;
  assign done = phase == DONE;
  always @(posedge clk)
    if (reset) phase <= IDLE;
    else if (phase == IDLE || phase == DONE) phase <= line ? IDLE : FIRST_BIT;
    else if (phase == STOP) phase <= line ? DONE : LOST;
    else if (phase == LOST) phase <= line ? IDLE : LOST;
    else phase <= phase + 4'd1;
endmodule

// The same, and it shows the byte while it is done.
module byte_receiver (input clk, input reset, input line, output done, output [7:0] data);
  reg [8:0] history;
  receiver framing (.clk(clk), .reset(reset), .line(line), .done(done));
  assign data = done ? history[7:0] : 8'd0;
  always @(posedge clk) history <= reset ? 9'd0 : {line, history[8:1]};
endmodule

// HDLC framing: a zero after five ones is stuffing, one after six ends a flag, and seven ones abort the frame.
module framer (input clk, input reset, input line, output reg stuffed, output reg flag, output aborted);
  reg [2:0] ones;
  assign aborted = ones == 3'd7;
  always @(posedge clk) begin
    stuffed <= !reset && !line && ones == 3'd5;
    flag <= !reset && !line && ones == 3'd6;
    if (reset || !line) ones <= 3'd0;
    else if (!aborted) ones <= ones + 3'd1;
  end
endmodule

// Opens for good after 16 ones in a row, which random inputs hardly ever give.
module lock (input clk, input reset, input key, output open);
  reg [4:0] run;
  assign open = run[4];
  always @(posedge clk)
    if (reset) run <= 5'd0;
    else if (!open) run <= key ? run + 5'd1 : 5'd0;
endmodule
