package equistim.internal.bus;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.Csv;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The stimuli of each protocol, with both sides played: are they lively, and do others agree? */
class TrafficTest {
  private static final int CYCLES = 250;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = "ALONE", mode = EnumSource.Mode.EXCLUDE)
  void isLivelyAndPassesAnOutsideMonitor(Link link) {
    sample(link, CYCLES, "csv,transactions,cocotb");
    Csv csv = Csv.read(folder);
    List<Long> offers = values(csv, link.offer);
    IntPredicate offered = cycle -> offers.get(cycle) >= (link == Link.AHB_LITE ? 2 : 1);
    IntPredicate taken =
        offered.and(cycle -> link.takers().stream().allMatch(name -> holds(csv, name, cycle)));
    // The setup cycle of APB is no back-pressure.
    IntPredicate stalled =
        offered.and(taken.negate()).and(cycle -> link != Link.APB || holds(csv, "penable", cycle));
    Map.of(
            "back-pressure", stalled,
            "back-to-back", taken.and(cycle -> offered.test(cycle + 1)),
            "idle gap", taken.and(cycle -> !offered.test(cycle + 1)))
        .forEach(
            (what, shown) -> {
              long count = IntStream.range(0, CYCLES).filter(shown).count();
              assertTrue(count >= 10, what + " in only " + count + " cycles");
            });

    if (link.kind.equals("wishbone")) {
      assertEquals(wishboneTransfers(csv, link), endedOnS());
    } else {
      python("bus_monitors.py", link.kind).ok().says("TESTS=1 PASS=1");
    }
  }

  @Test
  void handOverKnowsWhatIsOpen() {
    sample(Link.AXI4_LITE, 12, "cocotb");
    python("hand_over_bench.py").ok().says("TESTS=3 PASS=3");
  }

  private void sample(Link link, int cycles, String formats) {
    // With both sides free, the handshakes of AXI4-Lite have too many histories to count.
    String observed = link == Link.AXI4_LITE ? "alive" : "auto";
    Cli.run(
            "sample",
            link.arguments(folder),
            List.of("--observe", observed, "--cycles", cycles, "--emit", formats, "--out", folder),
            List.of("--cache", folder.resolve("cache")))
        .ok();
  }

  private Outcome python(String script, Object... arguments) {
    Tools.program("iverilog");
    return Tools.run(
        folder,
        Map.of("PYTHONPATH", folder.resolve("cocotb").toString(), "PYTHONDONTWRITEBYTECODE", "1"),
        Tools.installed("python/bin/python"),
        Tools.ROOT.resolve("src/test/python").resolve(script),
        folder.resolve("link.sv"),
        List.of(arguments));
  }

  /** The n-th answer belongs to the n-th request. Each is "end,kind,address,data". */
  private static List<String> wishboneTransfers(Csv csv, Link link) {
    List<Integer> answers =
        IntStream.rangeClosed(0, CYCLES)
            .filter(
                cycle ->
                    holds(csv, "ack", cycle)
                        || (link == Link.WISHBONE
                            && (holds(csv, "err", cycle) || holds(csv, "rty", cycle))))
            .boxed()
            .toList();
    List<Integer> requests =
        link == Link.WISHBONE
            ? answers
            : IntStream.rangeClosed(0, CYCLES)
                .filter(cycle -> holds(csv, "stb", cycle) && holds(csv, "!stall", cycle))
                .boxed()
                .toList();
    List<String> transfers = new ArrayList<>();
    for (int n = 0; n < answers.size(); n++) {
      int request = requests.get(n);
      int answer = answers.get(n);
      boolean write = holds(csv, "we", request);
      transfers.add(
          "%d,%s,%d,%d"
              .formatted(
                  answer,
                  write ? "write" : "read",
                  values(csv, "adr").get(request),
                  write ? values(csv, "dat_w").get(request) : values(csv, "dat_r").get(answer)));
    }
    return transfers;
  }

  private List<String> endedOnS() {
    return Tools.read(folder.resolve("transactions.csv"))
        .lines()
        .map(line -> List.of(line.split(",", -1)))
        .filter(cells -> cells.get(1).equals("s") && !cells.get(3).isEmpty())
        .map(cells -> String.join(",", cells.subList(3, 7)))
        .toList();
  }

  private static boolean holds(Csv csv, String name, int cycle) {
    return (values(csv, name.replace("!", "")).get(cycle) != 0) != name.startsWith("!");
  }

  /** A signal is an input on one side of the link. */
  private static List<Long> values(Csv csv, String name) {
    return csv.values(
        csv.traces().get(0), csv.header().contains("s_" + name) ? "s_" + name : "m_" + name);
  }
}
