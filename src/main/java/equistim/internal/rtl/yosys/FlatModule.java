package equistim.internal.rtl.yosys;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The top module of Yosys's JSON. Nets are Yosys's numbers, with three more for the constants. */
record FlatModule(List<Port> ports, List<Cell> cells, List<Wire> wires, List<Memory> memories) {
  static final int ZERO = 0;
  static final int ONE = 1;
  static final int UNDEFINED = -2;

  record Port(String name, String direction) {}

  /** Nets are least significant first. */
  record Wire(
      String name,
      int[] nets,
      int offset,
      boolean ascending,
      boolean signed,
      Map<String, String> attributes) {
    String source() {
      return attributes.getOrDefault("src", "");
    }
  }

  record Memory(String name, int width, int first, int size, String source) {}

  record Cell(
      String name,
      String type,
      Map<String, String> parameters,
      Map<String, int[]> ports,
      String source) {
    int[] port(String port) {
      return ports.getOrDefault(port, new int[0]);
    }

    int number(String parameter) {
      return new BigInteger(parameters.getOrDefault(parameter, "0"), 2).intValue();
    }

    boolean flag(String parameter) {
      return number(parameter) != 0;
    }

    String text(String parameter) {
      return parameters.getOrDefault(parameter, "").strip();
    }
  }

  static FlatModule parse(String json) {
    List<JsonObject> modules =
        List.copyOf(members(JsonParser.parseString(json).getAsJsonObject(), "modules").values());
    JsonObject top =
        modules.stream()
            .filter(module -> strings(module, "attributes").containsKey("top"))
            .findFirst()
            .orElse(modules.get(0));
    List<Port> ports = new ArrayList<>();
    members(top, "ports")
        .forEach((name, port) -> ports.add(new Port(name, port.get("direction").getAsString())));
    List<Cell> cells = new ArrayList<>();
    members(top, "cells")
        .forEach(
            (name, cell) -> {
              Map<String, int[]> connections = new HashMap<>();
              cell.getAsJsonObject("connections")
                  .asMap()
                  .forEach((port, bits) -> connections.put(port, nets(bits)));
              cells.add(
                  new Cell(
                      name,
                      cell.get("type").getAsString(),
                      strings(cell, "parameters"),
                      connections,
                      strings(cell, "attributes").getOrDefault("src", "")));
            });
    List<Wire> wires = new ArrayList<>();
    members(top, "netnames")
        .forEach(
            (name, wire) ->
                wires.add(
                    new Wire(
                        name,
                        nets(wire.get("bits")),
                        number(wire, "offset"),
                        number(wire, "upto") != 0,
                        number(wire, "signed") != 0,
                        strings(wire, "attributes"))));
    List<Memory> memories = new ArrayList<>();
    members(top, "memories")
        .forEach(
            (name, memory) ->
                memories.add(
                    new Memory(
                        name,
                        number(memory, "width"),
                        number(memory, "start_offset"),
                        number(memory, "size"),
                        strings(memory, "attributes").getOrDefault("src", ""))));
    return new FlatModule(ports, cells, wires, memories);
  }

  /** The nets that a constant such as {@code 10x} spells. */
  static int[] constant(String digits) {
    return IntStream.range(0, digits.length())
        .map(bit -> constant(digits.charAt(digits.length() - 1 - bit)))
        .toArray();
  }

  static boolean isConstant(int net) {
    return net <= ONE;
  }

  private static int constant(char digit) {
    return digit == '0' ? ZERO : digit == '1' ? ONE : UNDEFINED;
  }

  private static int[] nets(JsonElement bits) {
    return bits.getAsJsonArray().asList().stream()
        .mapToInt(
            bit ->
                bit.getAsJsonPrimitive().isNumber()
                    ? bit.getAsInt()
                    : constant(bit.getAsString().charAt(0)))
        .toArray();
  }

  private static int number(JsonObject object, String key) {
    return object.has(key) ? object.get(key).getAsInt() : 0;
  }

  private static Map<String, JsonObject> members(JsonObject object, String key) {
    Map<String, JsonObject> members = new LinkedHashMap<>();
    if (object.get(key) instanceof JsonObject inner) {
      inner.asMap().forEach((name, value) -> members.put(name, value.getAsJsonObject()));
    }
    return members;
  }

  private static Map<String, String> strings(JsonObject object, String key) {
    Map<String, String> strings = new LinkedHashMap<>();
    if (object.get(key) instanceof JsonObject inner) {
      inner.asMap().forEach((name, value) -> strings.put(name, value.getAsString()));
    }
    return strings;
  }
}
