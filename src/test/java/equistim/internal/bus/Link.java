package equistim.internal.bus;

import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A design that only connects the bus {@code s} to the bus {@code m}. The stimuli are then both the
 * requester and the responder, and each signal is also a wire of its plain name.
 */
enum Link {
  VALID_READY("valid-ready", "valid data:D tag:2", "ready", "valid", "ready"),
  AXI_STREAM(
      "axi-stream",
      "tvalid tdata:D tkeep:B tstrb:B tlast tid:2 tdest tuser",
      "tready",
      "tvalid",
      "tready"),
  APB(
      "apb",
      "psel:S penable pwrite paddr:A pwdata:D pstrb:B pprot:3",
      "pready prdata:D pslverr",
      "psel",
      "penable pready"),
  AXI4_LITE(
      "axi4-lite",
      "awvalid awaddr:A awprot:3 wvalid wdata:D wstrb:B bready arvalid araddr:A arprot:3 rready",
      "awready wready bvalid bresp:2 arready rvalid rdata:D rresp:2",
      "awvalid",
      "awready"),
  WISHBONE("wishbone", "cyc stb we adr:A dat_w:D sel:B cti:3", "ack err rty dat_r:D", "stb", "ack"),
  PIPELINED("wishbone", "cyc stb we adr:A dat_w:D sel:B", "ack stall dat_r:D", "stb", "!stall"),
  AHB_LITE(
      "ahb-lite",
      "hsel htrans:2 hwrite haddr:A hsize:3 hburst:3 hprot:4 hwdata:D hready_in",
      "hreadyout hresp:S hrdata:D",
      "htrans",
      "hready_in"),
  ALONE(
      "ahb-lite",
      "hsel htrans:2 hwrite haddr:A hsize:3 hburst:3 hwdata:D",
      "hready hresp hrdata:D",
      "htrans",
      "hready");

  final String kind;
  private final String requests;
  private final String responses;

  /** The signal that offers a request, and those that together take it. */
  final String offer;

  private final String takers;

  Link(String kind, String requests, String responses, String offer, String takers) {
    this.kind = kind;
    this.requests = requests;
    this.responses = responses;
    this.offer = offer;
    this.takers = takers;
  }

  List<String> takers() {
    return List.of(takers.split(" ", -1));
  }

  static Link named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  List<String> buses() {
    return List.of(kind + "=s_", kind + "=m_");
  }

  /** The design's file and its options, with buses as wide as real ones. */
  List<String> arguments(Path folder) {
    return Tools.flatten(
        write(folder, 12, 32, 1), "--bus", buses().get(0), "--bus", buses().get(1));
  }

  /** {@code selects} is the width of a select or a response that may have several bits. */
  Path write(Path folder, int address, int data, int selects) {
    List<String> ports = new ArrayList<>(List.of("input clk", "input rst", "output reg alive"));
    StringBuilder body = new StringBuilder();
    for (boolean request : new boolean[] {true, false}) {
      for (String signal : (request ? requests : responses).split(" ", -1)) {
        String[] parts = (signal + ":1").split(":", -1);
        int width =
            switch (parts[1]) {
              case "A" -> address;
              case "D" -> data;
              case "B" -> (data + 7) / 8;
              case "S" -> selects;
              default -> Integer.parseInt(parts[1]);
            };
        String range = width == 1 ? "" : "[" + (width - 1) + ":0] ";
        String from = (request ? "s_" : "m_") + parts[0];
        String to = (request ? "m_" : "s_") + parts[0];
        ports.addAll(List.of("input " + range + from, "output " + range + to));
        body.append(
            "  wire %s%s = %s;\n  assign %s = %s;\n".formatted(range, parts[0], from, to, from));
      }
    }
    return Tools.write(
        folder.resolve("link.sv"),
        "module link(%s);\n%s  always @(posedge clk) if (rst) alive <= 1; else alive <= alive;\nendmodule\n"
            .formatted(String.join(", ", ports), body));
  }
}
