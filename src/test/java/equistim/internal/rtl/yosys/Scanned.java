package equistim.internal.rtl.yosys;

import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.internal.rtl.sources.RtlOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs all that equistim itself reads off Verilog source, without Yosys. */
public final class Scanned {
  private Scanned() {}

  public static void scan(Path file) {
    VerilogText text = new VerilogText(TextFile.read(file));
    text.tokens().stream()
        .filter(VerilogText.Token::isName)
        .forEach(
            token -> {
              text.packed(token.name(), token.line());
              text.unpacked(token.name(), token.line());
              text.isSigned(token.name(), token.line());
            });
    new Sources(
            new RtlOptions(
                List.of(file),
                RtlOptions.Libraries.NONE,
                List.of(),
                Map.of(),
                Map.of(),
                null,
                List.of(),
                List.of(),
                2,
                true),
            Budget.unlimited())
        .top();
  }
}
