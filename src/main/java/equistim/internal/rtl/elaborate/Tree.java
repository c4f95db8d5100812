package equistim.internal.rtl.elaborate;

import equistim.internal.circuit.Word;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An elaborated design, with its hierarchy flattened. Signals and functions are referred to by
 * number, and a place is the user's file and line.
 *
 * @param instances the module of each
 * @param longestDelay in picoseconds
 * @param compiled the files that a simulator must be given, in order
 * @param includeFolders those in which it must look for included files
 */
public record Tree(
    String top,
    List<Port> ports,
    List<Signal> signals,
    List<Named> names,
    List<Constant> constants,
    List<Procedure> processes,
    List<Function> functions,
    Map<Scope, String> instances,
    List<String> packages,
    long longestDelay,
    List<String> compiled,
    List<String> includeFolders) {

  /** A level of the hierarchy, such as {@code lane} with {@code [2]}. */
  public record Level(String name, String indices) {}

  /**
   * A place in the hierarchy.
   *
   * @param portable false within an unnamed generate block, whose name simulators do not agree on
   * @param bound whether it lies within a checker, or an instance that {@code bind} made
   */
  public record Scope(List<Level> levels, boolean portable, boolean bound) {
    public List<String> parts() {
      return levels.stream().map(level -> level.name + level.indices).toList();
    }

    /** The full name of something in this scope. */
    public String path(String leaf) {
      return levels.isEmpty() ? leaf : String.join(".", parts()) + "." + leaf;
    }
  }

  /**
   * A type of a fixed number of bits; any other has a width of 0.
   *
   * @param range and {@code element}: only for an array
   */
  public record Type(
      int width,
      boolean signed,
      boolean fourState,
      boolean packed,
      Word.@Nullable Range range,
      @Nullable Type element,
      List<Member> members,
      Map<BigInteger, String> labels) {}

  /** A member of a structure or union, whose least significant bit is at the offset. */
  public record Member(String name, Type type, int offset) {}

  /** What holds a signal's value. */
  public enum Storage {
    VARIABLE,
    /** A variable that lives only while its process or function runs. */
    LOCAL,
    WIRE,
    AND,
    OR,
    /** A net that is pulled down. */
    LOW,
    HIGH
  }

  /** A net or variable. */
  public record Signal(String leaf, Type type, Storage storage, String place) {}

  /** A name of a signal; an alias leads to it through an interface port. */
  public record Named(Scope scope, int signal, boolean alias) {}

  /** A parameter or a label. */
  public record Constant(Scope scope, String name, Type type, String digits) {}

  /** How a signal passes the top's boundary. In an interface, the design's use may decide. */
  public enum Direction {
    IN,
    OUT,
    INOUT,
    REF,
    ANY
  }

  /** A signal of a port. */
  public record Pin(int signal, Direction direction) {}

  /** A port of the top, with the text around the name of an object that fits it. */
  public record Port(
      String name,
      boolean isInterface,
      List<Pin> pins,
      String before,
      String after,
      String place) {}

  /** What wakes a process. */
  public enum Edge {
    RISE,
    FALL,
    BOTH,
    CHANGE
  }

  /** An entry of a sensitivity list, with its {@code iff}. */
  public record Event(Expression source, Edge edge, @Nullable Expression guard) {}

  /** When a process runs. */
  public enum Kind {
    /** The initialiser of a variable. */
    DECLARED,
    INITIAL,
    /** On its events; with none, whenever something that it reads changes. */
    ALWAYS,
    /** A continuous assignment, or a port's connection. */
    ASSIGN,
    /** The same, but any other driver wins. */
    PULL,
    /** Both sides of its assignment are one net. */
    JOIN
  }

  /**
   * A block, or an assignment that acts by itself.
   *
   * @param scheduled the signals that it has a {@code <=} for, even one that is never reached
   */
  public record Procedure(
      Kind kind,
      Scope scope,
      List<Event> events,
      Statement body,
      List<Integer> scheduled,
      String place) {
    public boolean isClocked() {
      return events.stream().anyMatch(event -> event.edge != Edge.CHANGE);
    }
  }

  /** A function or task; {@code result} is negative if it has none. */
  public record Function(List<Integer> arguments, int result, Statement body) {}
}
