package equistim;

import equistim.internal.expression.Parser;
import equistim.internal.expression.Source;
import equistim.internal.expression.Syntax;
import equistim.internal.flow.Invocation;
import equistim.internal.warmup.DumpWarmup;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The part of an earlier run, dumped as VCD, that traces continue. By default it is all of it. */
public final class Warmup {
  private final Path dump;
  private @Nullable String scope;
  private @Nullable Long edges;
  private @Nullable String condition;

  private Warmup(Path dump) {
    this.dump = dump;
  }

  /** Takes a VCD file, which may be compressed with gzip. */
  public static Warmup from(Path dump) {
    return new Warmup(dump);
  }

  /** Names the design's scope in the dump, which is otherwise found by its signals. */
  public Warmup scope(String path) {
    scope = path;
    return this;
  }

  /** Ends after this many clock edges from the start of the dump, those in reset included. */
  public Warmup cycles(long count) {
    edges = Checks.atLeast(0, count, "warm-up cycles");
    return this;
  }

  /** Ends in the first cycle outside reset in which a condition holds or a sequence ends. */
  public Warmup until(String sequence) {
    condition = sequence;
    return this;
  }

  @Nullable Syntax until() {
    return condition == null ? null : Parser.whole(Source.option("--warmup-until", condition));
  }

  DumpWarmup dump(@Nullable String clock) {
    return new DumpWarmup(dump, scope, edges == null ? -1 : edges, condition != null, clock);
  }

  Invocation invocation() {
    return new Invocation()
        .set("--warmup", dump)
        .set("--warmup-scope", scope)
        .set("--warmup-cycles", edges)
        .set("--warmup-until", condition);
  }
}
