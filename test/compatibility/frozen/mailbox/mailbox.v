// A mailbox between two clock domains: a queue of 16 bytes whose pointers cross in Gray code.
module mailbox (
  input  wire       rst_n,

  input  wire       write_clk,
  input  wire       write,
  input  wire [7:0] write_data,
  output wire       full,

  input  wire       read_clk,
  input  wire       read,
  output wire [7:0] read_data,
  output wire       read_parity,
  output wire       empty
);
  wire [3:0] write_address, read_address;
  wire [4:0] write_gray, read_gray, write_seen, read_seen;

  pointer writer (
    .clk(write_clk), .rst_n(rst_n), .step(write && !full),
    .address(write_address), .gray(write_gray), .other(read_gray), .other_seen(read_seen)
  );
  pointer reader (
    .clk(read_clk), .rst_n(rst_n), .step(read && !empty),
    .address(read_address), .gray(read_gray), .other(write_gray), .other_seen(write_seen)
  );

  assign full = write_gray == {~read_seen[4:3], read_seen[2:0]};
  assign empty = read_gray == write_seen;
  assign read_parity = ^read_data;

  ram #(.WIDTH(8), .ADDRESS_BITS(4)) letters (
    .write_clk(write_clk), .write(write && !full), .write_address(write_address), .write_data(write_data),
    .read_clk(read_clk), .read_address(read_address), .read_data(read_data)
  );
endmodule

// One side's position in the queue, and its view of the other side's.
module pointer (
  input  wire       clk,
  input  wire       rst_n,
  input  wire       step,
  output wire [3:0] address,
  output reg  [4:0] gray,
  input  wire [4:0] other,
  output reg  [4:0] other_seen
);
  reg [4:0] count, other_sampled;
  wire [4:0] next = count + {4'd0, step};

  assign address = count[3:0];

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      count <= 5'd0;
      gray <= 5'd0;
      other_sampled <= 5'd0;
      other_seen <= 5'd0;
    end else begin
      count <= next;
      gray <= next ^ (next >> 1);
      other_sampled <= other;
      other_seen <= other_sampled;
    end
endmodule
