package equistim.internal.rtl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import equistim.testing.FrontEnd;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SVA in the RTL. The constraint language has tests of its own, so it is the reference here. */
class AssertionsTest {
  private static final String DESIGN =
      """
      module m(input clk, rst, a, b, output reg [1:0] q);
        always @(posedge clk) q <= rst ? 0 : {a, b};
      %s
      endmodule
      %s
      """;

  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiterString = " @@ ",
      textBlock =
          """
          assume property (@(posedge clk) a |=> b ##[1:2] !a); @@ a |=> b ##[1:2] !a
          sequence s(x, y); x ##1 y; endsequence property p(x); @(posedge clk) s(x, b) |-> !x; endproperty assume property (p(a)) else $error("no"); @@ a ##1 b |-> !a
          default clocking @(posedge clk); endclocking default disable iff (q == 3); assume property (a |=> a until b); @@ disable iff (q == 3) a |=> a until b
          assume property (@(posedge clk) if (a) ##1 b else ##1 !b); @@ if (a) (##1 b) else (##1 !b)
          assume property (@(posedge clk) a |-> (b [*1:2] intersect 1 [*2]) and !q[0]); @@ a |-> (b [*1:2] intersect 1 [*2]) and !q[0]
          assume property (@(posedge clk) first_match(a ##[1:2] b) |=> (a within 1 [*2])); @@ first_match(a ##[1:2] b) |=> (a within 1 [*2])
          always @(posedge clk) if (a) assume property (##1 !a); @@ a |=> !a
          assume property (@(posedge clk) a && !$isunknown(b) |=> $stable(b)); @@ a |=> $stable(b)
          always_comb assume final (!(a && b)); @@ !(a && b)
          """)
  void anAssumptionIsWhatTheSameConstraintIs(String statement, String constraint) {
    assertEquals(count("", "", "--assume", constraint).count(), count(statement, "").count());
  }

  @Test
  void anAssertionOrACoverChangesNothingEvenWithStateOfItsOwn() {
    JsonObject summary =
        count(
                "cover property (@(posedge clk) a ##1 $past(b, 2)); assert property (@(posedge clk)"
                    + " accept_on (a) b);",
                """
                module watch(input clk, rst, a);
                  reg [2:0] n;
                  always @(posedge clk) n <= rst ? 0 : {n, a};
                  property p; int v; @(posedge clk) (a, v = n) |=> n != v; endproperty
                  assert property (p);
                  assert property (@(posedge clk) n != 7);
                endmodule
                bind m watch w(.*);
                """)
            .json();
    assertEquals("1024 2", summary.get("count").getAsString() + " " + summary.get("register_bits"));
  }

  /** The histories of requests and responses in which no prefix has more of the latter. */
  @Test
  void aBoundCheckerMayCount() {
    long[] ways = {1, 0, 0, 0, 0, 0, 0};
    for (int cycle = 0; cycle < 5; cycle++) {
      long[] before = ways.clone();
      for (int open = 0; open < 6; open++) {
        ways[open] =
            (open > 0 ? 2 * before[open] + before[open - 1] : before[open]) + before[open + 1];
      }
    }
    assertEquals(
        "" + Arrays.stream(ways).sum(),
        count(
                "",
                """
                module pairs(input clk, rst, request, response);
                  reg [2:0] open;
                  always @(posedge clk) open <= rst ? 0 : open + request - response;
                  assume property (@(posedge clk) response |-> open != 0);
                endmodule
                bind m pairs u(clk, rst, a, b);
                """)
            .count());
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiterString = " @@ ",
      textBlock =
          """
          initial assume (a); @@ only at power-up
          assume property (@(negedge clk) a); @@ its clock is not the one
          assume property (@(posedge clk) accept_on (a) b); @@ is not supported
          wire free; always @* assume (a == free); @@ nothing drives 'free'
          always @* assume (a == $anyconst); @@ $anyconst
          """)
  void anAssumptionThatIsLeftOutIsNamed(String statement, String reason) {
    assertEquals("1024", count(statement, "").says("m.sv:3 is left out", reason).count());
  }

  private Outcome count(String inside, String beside, String... options) {
    Path design = Tools.write(folder.resolve("m.sv"), DESIGN.formatted(inside, beside));
    return FrontEnd.SLANG
        .run(
            "count",
            design,
            "--top",
            "m",
            "--cycles",
            5,
            "--observe",
            "q",
            "--json",
            List.of(options))
        .ok();
  }
}
