package equistim.cli;

import org.jspecify.annotations.Nullable;

/** Every option, with its default and its help. */
enum Flag {
  CYCLES(Group.TRACES, "--cycles", "N", null, "clock edges in a trace, which has N+1 states"),
  ENGINE(Group.TRACES, "--engine", "NAME", "auto", "auto, layers or squaring"),

  TRACES(Group.SAMPLING, "--traces", "K", "1", "how many traces to draw"),
  FIRST_TRACE(Group.SAMPLING, "--first-trace", "I", "0", "the number of the first; trace i of a seed is the same in every run"),
  SEED(Group.SAMPLING, "--seed", "S", "1", "a whole number"),
  EMIT(Group.SAMPLING, "--emit", "LIST", "vcd,sv", "any of vcd, sv, csv and aiw, or none"),
  OUT(Group.SAMPLING, "--out", "DIR", "equistim-out", "where the files go"),
  TEMPLATES(Group.SAMPLING, "--templates", "DIR", null, "templates that replace the built-in ones of the same name"),
  RECOVER(Group.SAMPLING, "--recover", "HOW", "auto", "auto, or sat to call Sat4j in every cycle; both give the same inputs"),

  JSON(Group.GENERAL, "--json", null, null, "print the summary as one JSON object"),
  THREADS(Group.GENERAL, "--threads", "T", null, "threads that draw (default: one for each core)"),
  TIME_LIMIT(Group.GENERAL, "--time-limit", "SECONDS", null, "stop with exit status 3 after this long"),
  MEMORY_LIMIT(Group.GENERAL, "--memory-limit", "SIZE", null, "likewise at this much memory, such as 512M or 4G"),
  HELP(Group.GENERAL, "--help", null, null, "show this text"),
  VERSION(Group.GENERAL, "--version", null, null, "show the version");

  /** A heading in the help. */
  enum Group {
    TRACES("Which traces"),
    SAMPLING("Drawing and writing (sample)"),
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

  Flag(Group group, String spelling, @Nullable String argument, @Nullable String fallback, String help) {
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
