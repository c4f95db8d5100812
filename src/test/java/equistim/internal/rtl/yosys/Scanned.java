package equistim.internal.rtl.yosys;

import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.testing.RtlFile;
import java.nio.file.Path;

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
    new Sources(RtlFile.options(file), Budget.unlimited()).top();
  }
}
