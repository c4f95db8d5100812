package equistim.internal.rtl.yosys;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonReader;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Operand;
import equistim.internal.expression.Symbols;
import java.io.StringReader;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The types and constants in slang's syntax tree. The netlist that slang makes has neither. */
final class SlangTypes {
  private static final Pattern RANGE = Pattern.compile("\\[(-?\\d+):(-?\\d+)]");
  private static final Pattern SIGNED =
      Pattern.compile(
          "(?:(?:logic|reg|bit) signed|byte|shortint|int|longint|integer)\\b(?! unsigned).*|struct"
              + " packed signed.*");

  final Map<String, Shape> shapes = new HashMap<>();
  final List<Word> constants = new ArrayList<>();
  private final Map<String, JsonObject> byAddress = new HashMap<>();

  /** Takes the tree as JSON, which other output may follow; or nothing. */
  SlangTypes(String text) {
    if (text.startsWith("{")) {
      JsonObject root =
          JsonParser.parseReader(new JsonReader(new StringReader(text))).getAsJsonObject();
      index(root);
      members(root).forEach(member -> visit(member, List.of(), true));
    }
  }

  private void index(JsonObject symbol) {
    byAddress.put(text(symbol, "addr"), symbol);
    members(symbol).forEach(this::index);
  }

  private void visit(JsonObject symbol, List<String> scope, boolean outermost) {
    String name = text(symbol, "name");
    switch (text(symbol, "kind")) {
      case "Variable", "Net" ->
          shapes.put(new Name(scope, name, List.of()).path(), shape(text(symbol, "type")));
      case "Parameter", "EnumValue" ->
          literal(text(symbol, "value"))
              .ifPresent(
                  value ->
                      constants.add(
                          new Word(
                              new Name(scope, name, List.of()),
                              value.bits(),
                              new Word.Range(value.width() - 1, 0),
                              value.signed(),
                              Map.of())));
      case "GenerateBlockArray" ->
          members(symbol).stream()
              .filter(block -> !members(block).isEmpty())
              .forEach(
                  block -> {
                    List<String> inner =
                        with(scope, name + "[" + text(members(block).get(0), "value") + "]");
                    members(block).forEach(member -> visit(member, inner, false));
                  });
      default -> {
        boolean opensScope =
            !name.isEmpty()
                && !outermost
                && text(symbol, "kind").matches("Instance|GenerateBlock|StatementBlock|Package");
        members(symbol)
            .forEach(member -> visit(member, opensScope ? with(scope, name) : scope, false));
      }
    }
  }

  /**
   * Reads a type such as {@code logic signed[3:0]$[0:1]}, or {@code 1234 name} for one declared
   * elsewhere.
   */
  private Shape shape(String type) {
    int dollar = type.lastIndexOf("$[");
    String element = dollar < 0 ? type : type.substring(0, dollar);
    List<Word.Range> unpacked = ranges(dollar < 0 ? "" : type.substring(dollar));
    List<Word.Range> packed = ranges(element.replaceFirst("(?s).*}", ""));
    JsonObject declared = byAddress.get(element.replaceFirst("(?s) .*", ""));
    if (declared == null) {
      return new Shape(SIGNED.matcher(element).matches(), packed, unpacked, Map.of());
    }
    Shape inner = shape(text(declared, declared.has("target") ? "target" : "baseType"));
    Map<BigInteger, String> labels = new TreeMap<>(inner.labels());
    members(declared).stream()
        .filter(member -> text(member, "kind").equals("EnumValue"))
        .forEach(
            member ->
                literal(text(member, "value"))
                    .flatMap(value -> BitVectors.valueOf(value.bits(), false))
                    .ifPresent(value -> labels.put(value, text(member, "name"))));
    return new Shape(
        packed.isEmpty() && inner.signed(),
        Stream.concat(packed.stream(), requireNonNull(inner.packed()).stream()).toList(),
        Stream.concat(unpacked.stream(), requireNonNull(inner.unpacked()).stream()).toList(),
        packed.isEmpty() ? labels : Map.of());
  }

  private static Optional<Operand> literal(String text) {
    return Expressions.constant(text, new Symbols("", List.of(), Set.of(), Map.of()));
  }

  private static List<Word.Range> ranges(String text) {
    return RANGE
        .matcher(text)
        .results()
        .map(
            range ->
                new Word.Range(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2))))
        .toList();
  }

  private static List<JsonObject> members(JsonObject symbol) {
    JsonObject holder = symbol.get("body") instanceof JsonObject body ? body : symbol;
    return holder.get("members") instanceof JsonArray members
        ? members.asList().stream().map(JsonElement::getAsJsonObject).toList()
        : List.of();
  }

  private static String text(JsonObject symbol, String key) {
    return symbol.get(key) instanceof JsonPrimitive value ? value.getAsString() : "";
  }

  private static List<String> with(List<String> scope, String name) {
    return Stream.concat(scope.stream(), Stream.of(name)).toList();
  }
}
