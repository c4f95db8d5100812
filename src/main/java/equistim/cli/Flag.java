package equistim.cli;

import org.jspecify.annotations.Nullable;

/** Every option, with its default and its help. */
enum Flag {
  TOP(Group.RTL, "--top", "MODULE", null, "the top module (default: inferred)"),
  CLOCK(
      Group.RTL,
      "--clock",
      "NAME[=PERIOD]",
      null,
      "the clock, and its period in ns; with periods, repeatable (default: inferred)"),
  RESET(
      Group.RTL,
      "--reset",
      "NAME=LEVEL",
      null,
      "a reset and its active level, or none; repeatable (default: inferred)"),
  RESET_CYCLES(Group.RTL, "--reset-cycles", "K", "2", "clock edges for which the reset is held"),
  INCLUDE(Group.RTL, "-I", "DIR", null, "a folder of included files; also +incdir+DIR"),
  DEFINE(Group.RTL, "-D", "NAME[=TEXT]", null, "a macro; also +define+NAME=TEXT"),
  PARAMETER(Group.RTL, "-G", "NAME=VALUE", null, "a parameter of the top module"),
  FILE_LIST(Group.RTL, "-f", "FILE", null, "a file list, as simulators read it"),
  LIBRARY_FILE(Group.RTL, "-v", "FILE", null, "a file of modules that are not the top"),
  LIBRARY_FOLDER(
      Group.RTL, "-y", "DIR", null, "a folder with a file for each module; also +libext+.v"),
  DESIGN_ASSUMPTIONS(
      Group.RTL, "--design-assumptions", "on|off", "on", "whether the assumptions in the RTL hold"),

  BUS(
      Group.TRACES,
      "--bus",
      "KIND[=PREFIX]",
      null,
      "ports that follow valid-ready, axi-stream, axi4-lite, apb, ahb-lite or wishbone;"
          + " repeatable"),
  DRIVER(
      Group.TRACES,
      "--driver",
      "KIND[=PREFIX]",
      null,
      "allow only what your driver of apb, valid-ready, axi4-lite or wishbone can play;"
          + " repeatable"),
  IDLE(
      Group.TRACES,
      "--idle",
      "E",
      null,
      "end with idle buses, which is when E holds; auto asks those of --bus"),
  CYCLES(Group.TRACES, "--cycles", "N", null, "clock edges in a trace, which has N+1 states"),
  ASSUME(
      Group.TRACES, "--assume", "E", null, "an expression or property that holds in every cycle"),
  TARGET(
      Group.TRACES,
      "--target",
      "E",
      null,
      "an expression or sequence that holds in the last cycle"),
  COVER(
      Group.TRACES,
      "--cover",
      "E",
      null,
      "an expression or sequence that holds in at least one cycle"),
  WEIGHT(Group.TRACES, "--weight", "'E := W'", null, "a factor W for each cycle in which E holds"),
  INIT(Group.TRACES, "--init", "E", null, "start in any state that meets E"),
  CONSTRAINTS(
      Group.TRACES,
      "--constraints",
      "FILE",
      null,
      "a file of the five above; all six are repeatable"),
  OBSERVE(
      Group.TRACES,
      "--observe",
      "LIST",
      null,
      "be uniform over the history of these signals; auto picks the control registers"),
  FOCUS(
      Group.TRACES,
      "--focus",
      "LIST",
      null,
      "be uniform over these registers and all that they depend on; * is a wildcard"),
  ENGINE(
      Group.TRACES,
      "--engine",
      "NAME",
      "auto",
      "auto, explicit, layers, squaring, subsets; or search, which is not uniform"),
  BEST_EFFORT(
      Group.TRACES,
      "--best-effort",
      null,
      null,
      "search, and so give up uniformity, where the exact engines do not get through"),
  REDUCE(
      Group.TRACES,
      "--reduce",
      "on|off",
      "on",
      "shrink the problem first; the distribution is the same"),

  WARMUP(
      Group.WARMUP,
      "--warmup",
      "FILE.vcd",
      null,
      "start where the run in this dump was; .vcd.gz too"),
  WARMUP_SCOPE(
      Group.WARMUP,
      "--warmup-scope",
      "PATH",
      null,
      "the design's scope in the dump (default: found)"),
  WARMUP_CYCLES(
      Group.WARMUP, "--warmup-cycles", "K", null, "follow only the dump's first K clock edges"),
  WARMUP_UNTIL(
      Group.WARMUP, "--warmup-until", "E", null, "follow it to the first cycle in which E holds"),
  STATE(
      Group.WARMUP,
      "--state",
      "FILE",
      null,
      "start in a state that generated hand-over code wrote"),

  TRACES(Group.SAMPLING, "--traces", "K", "1", "how many traces to draw"),
  FIRST_TRACE(
      Group.SAMPLING,
      "--first-trace",
      "I",
      "0",
      "the number of the first; trace i of a seed is the same in every run"),
  SEED(Group.SAMPLING, "--seed", "S", "1", "a whole number"),
  EMIT(
      Group.SAMPLING,
      "--emit",
      "LIST",
      "vcd,sv",
      "any of vcd, sv, uvm, handover, cocotb, csv, aiw, vectors, report and transactions; or none"),
  OUT(Group.SAMPLING, "--out", "DIR", "equistim-out", "where the files go"),
  TEMPLATES(
      Group.SAMPLING,
      "--templates",
      "DIR",
      null,
      "templates that replace the built-in ones of the same name"),
  RECOVER(
      Group.SAMPLING,
      "--recover",
      "HOW",
      "auto",
      "auto, or sat to call Sat4j in every cycle; both give the same inputs"),
  SLURM(
      Group.SAMPLING,
      "--slurm",
      "SHARDS",
      null,
      "only prepare, and write a Slurm array that draws the traces or closes the goals"),

  FAIL_ON_ASSERTION(
      Group.SAMPLING,
      "--fail-on-assertion",
      null,
      null,
      "end with exit status 5 if a trace breaks an assertion"),

  SEEN(
      Group.CLOSING,
      "--seen",
      "FILE",
      null,
      "a dump, a coverage.dat or an earlier close's output; repeatable, and * is a wildcard"),
  SEEN_SCOPE(
      Group.CLOSING,
      "--seen-scope",
      "PATH",
      null,
      "the design's scope in those dumps (default: found)"),
  GOALS(
      Group.CLOSING,
      "--goals",
      "LIST",
      null,
      "any of cover, state, arc, arm and assert (default: all)"),
  GOALS_IN(Group.CLOSING, "--goals-in", "LIST", null, "only the goals in or below these instances"),
  EXCLUDE(
      Group.CLOSING, "--exclude", "FILE", null, "goals to leave out, one to a line; repeatable"),
  TRACES_PER_GOAL(Group.CLOSING, "--traces-per-goal", "K", "3", "different traces for each hole"),
  SHARD(Group.CLOSING, "--shard", "I/K", null, "only share I of K of the goals, counted from 0"),

  UVM_ITEM(
      Group.UVM,
      "--uvm-item",
      "TYPE",
      null,
      "your sequence item (default: generate a whole environment)"),
  UVM_PACKAGE(Group.UVM, "--uvm-package", "NAME", null, "a package to import; repeatable"),
  UVM_BASE(Group.UVM, "--uvm-base", "TYPE", null, "your base sequence"),
  UVM_MAP(
      Group.UVM,
      "--uvm-map",
      "PORT=FIELD,...",
      null,
      "the item's field for a port, if it has another name"),
  UVM_DRIVER_DELAY(
      Group.UVM,
      "--uvm-driver-delay",
      "0|1",
      "0",
      "1 if your driver waits for the active edge before it drives"),
  UVM_RESPONSES(
      Group.UVM, "--uvm-responses", "on|off", "off", "whether your driver answers each item"),
  UVM_PINS(
      Group.UVM,
      "--uvm-pins",
      "[PREFIX=]INSTANCE",
      null,
      "write the variables of this interface, with no item; repeatable"),
  UVM_SEQUENCER(
      Group.UVM,
      "--uvm-sequencer",
      "PATH",
      null,
      "the full name of a sequencer to take over; repeatable"),
  UVM_MOMENT(
      Group.UVM,
      "--uvm-moment",
      "edge|inactive|NS",
      null,
      "when in a cycle your bench drives (default: just after the edge)"),
  UVM_PROBE(
      Group.UVM,
      "--uvm-probe",
      "INSTANCE",
      null,
      "the inner instance to bind the probe to, if your bench lacks the top"),
  UVM_PREFIX(
      Group.UVM,
      "--uvm-prefix",
      "NAME",
      null,
      "the start of generated names (default: the design's, and _stim)"),

  JSON(Group.GENERAL, "--json", null, null, "print the summary as one JSON object"),
  THREADS(Group.GENERAL, "--threads", "T", null, "threads that draw (default: one for each core)"),
  TIME_LIMIT(
      Group.GENERAL,
      "--time-limit",
      "SECONDS",
      null,
      "stop with exit status 3 after this long; close writes what it has"),
  MEMORY_LIMIT(
      Group.GENERAL,
      "--memory-limit",
      "SIZE",
      null,
      "likewise at this much memory, such as 512M or 4G"),
  CACHE(
      Group.GENERAL,
      "--cache",
      "DIR",
      null,
      "keep the elaborated design and the compilation there, for later runs"),
  HELP(Group.GENERAL, "--help", null, null, "show this text"),
  VERSION(Group.GENERAL, "--version", null, null, "show the version");

  /** A heading in the help. */
  enum Group {
    RTL("Reading RTL"),
    TRACES("Which traces"),
    WARMUP("Continuing another run"),
    SAMPLING("Drawing and writing (sample, close)"),
    CLOSING("Closing coverage (close)"),
    UVM("Fitting a UVM environment (--emit uvm)"),
    GENERAL("General");

    final String heading;

    Group(String heading) {
      this.heading = heading;
    }
  }

  final Group group;
  final String spelling;
  final @Nullable String argument;
  final @Nullable String fallback;
  final String help;

  Flag(
      Group group,
      String spelling,
      @Nullable String argument,
      @Nullable String fallback,
      String help) {
    this.group = group;
    this.spelling = spelling;
    this.argument = argument;
    this.fallback = fallback;
    this.help = help;
  }

  /** The spelling without its dashes. */
  String key() {
    return spelling.substring(spelling.startsWith("--") ? 2 : 1);
  }
}
