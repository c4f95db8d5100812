package equistim.internal.rtl.elaborate;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Word;
import equistim.internal.limits.Limits;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads the JSON that {@code src/main/python} writes. A node is a list of its record's fields. */
final class TreeReader {
  private final JsonObject root;
  private final List<String> places;
  private final List<Tree.Scope> scopes;
  private final List<Tree.Type> types = new ArrayList<>();

  /** A list, by position. */
  private final class Fields {
    private final JsonArray array;

    Fields(JsonElement element) {
      array = element.getAsJsonArray();
    }

    int number(int i) {
      return size(array.get(i));
    }

    boolean flag(int i) {
      return array.get(i).getAsBoolean();
    }

    String text(int i) {
      return array.get(i).getAsString();
    }

    String place(int i) {
      return places.get(number(i));
    }

    Expression value(int i) {
      return expression(array.get(i));
    }

    Statement body(int i) {
      return statement(array.get(i));
    }

    <T> List<T> all(int i, Function<JsonElement, T> read) {
      return list(array.get(i), read);
    }

    @Nullable Expression optional(int i) {
      return maybe(array.get(i));
    }

    List<@Nullable Expression> optionals(int i) {
      List<@Nullable Expression> all = new ArrayList<>();
      array.get(i).getAsJsonArray().forEach(element -> all.add(maybe(element)));
      return all;
    }

    Statement.Arm arm(int i) {
      Fields arm = new Fields(array.get(i));
      return new Statement.Arm(arm.body(0), arm.place(1));
    }

    Statement.@Nullable Arm optionalArm(int i) {
      return array.get(i).isJsonNull() ? null : arm(i);
    }
  }

  TreeReader(JsonObject root, UnaryOperator<String> fileNames) {
    this.root = root;
    places = rows(root.get("places"), row -> fileNames.apply(row.text(0)) + ":" + row.number(1));
    scopes =
        rows(
            root.get("scopes"),
            row ->
                new Tree.Scope(
                    rows(row.array.get(0), level -> new Tree.Level(level.text(0), level.text(1))),
                    row.flag(1),
                    row.flag(2)));
    root.getAsJsonArray("types").forEach(type -> types.add(type(type.getAsJsonObject())));
  }

  Tree tree(List<String> compiled, List<String> includeFolders) {
    Map<Tree.Scope, String> instances = new LinkedHashMap<>();
    rows(root.get("instances"), row -> row)
        .forEach(row -> instances.put(scopes.get(row.number(0)), row.text(1)));
    return new Tree(
        root.get("top").getAsString(),
        objects("ports", this::port),
        objects("signals", this::signal),
        rows(
            root.get("names"),
            row -> new Tree.Named(scopes.get(row.number(0)), row.number(1), row.flag(2))),
        rows(
            root.get("constants"),
            row ->
                new Tree.Constant(
                    scopes.get(row.number(0)), row.text(1), types.get(row.number(2)), row.text(3))),
        objects("processes", this::process),
        objects(
            "functions",
            function ->
                new Tree.Function(
                    list(function.get("arguments"), JsonElement::getAsInt),
                    function.get("result").getAsInt(),
                    statement(function.get("body")))),
        instances,
        list(root.get("packages"), JsonElement::getAsString),
        root.get("longestDelay").getAsLong(),
        compiled,
        includeFolders);
  }

  private Map<BigInteger, String> labels(@Nullable JsonElement pairs) {
    Map<BigInteger, String> labels = new TreeMap<>();
    rows(pairs, row -> row).stream()
        .filter(row -> row.text(0).matches("[01]+"))
        .forEach(row -> labels.put(new BigInteger(row.text(0), 2), row.text(1)));
    return labels;
  }

  private Tree.Type type(JsonObject type) {
    List<Integer> range = list(type.get("range"), JsonElement::getAsInt);
    return new Tree.Type(
        size(type.get("width")),
        type.get("signed").getAsBoolean(),
        type.get("fourState").getAsBoolean(),
        type.get("packed").getAsBoolean(),
        range.isEmpty() ? null : new Word.Range(range.get(0), range.get(1)),
        range.isEmpty() ? null : types.get(type.get("element").getAsInt()),
        rows(
            type.get("members"),
            row -> new Tree.Member(row.text(0), types.get(row.number(1)), row.number(2))),
        labels(type.get("labels")));
  }

  private Tree.Signal signal(JsonObject signal) {
    Tree.Type type = types.get(signal.get("type").getAsInt());
    String leaf = signal.get("leaf").getAsString();
    Limits.SIGNALS.check(type.width(), place(signal) + ": '" + leaf + "'");
    return new Tree.Signal(
        leaf, type, Tree.Storage.valueOf(signal.get("kind").getAsString()), place(signal));
  }

  private Tree.Port port(JsonObject port) {
    return new Tree.Port(
        port.get("name").getAsString(),
        port.has("interface"),
        rows(
            port.get("signals"),
            row ->
                new Tree.Pin(
                    row.number(0), Tree.Direction.valueOf(row.text(1).toUpperCase(Locale.ROOT)))),
        port.get("before").getAsString(),
        port.get("after").getAsString(),
        place(port));
  }

  private Tree.Procedure process(JsonObject process) {
    return new Tree.Procedure(
        Tree.Kind.valueOf(process.get("kind").getAsString()),
        scopes.get(process.get("scope").getAsInt()),
        events(process.get("events")),
        statement(process.get("body")),
        list(process.get("scheduled"), JsonElement::getAsInt),
        place(process));
  }

  private List<Tree.Event> events(@Nullable JsonElement events) {
    return rows(
        events,
        row -> new Tree.Event(row.value(0), Tree.Edge.valueOf(row.text(1)), row.optional(2)));
  }

  private Statement statement(JsonElement element) {
    Fields f = new Fields(element);
    return switch (f.text(0)) {
      case "block" -> new Statement.Block(f.number(1), f.all(2, this::statement));
      case "leave" -> new Statement.Leave(f.number(1));
      case "evaluate" -> new Statement.Evaluate(f.value(1));
      case "declare" -> new Statement.Declare(f.number(1), f.optional(2));
      case "if" -> new Statement.If(f.value(1), f.arm(2), f.optionalArm(3), f.place(4));
      case "case" ->
          new Statement.Case(
              rows(f.array.get(1), item -> new Statement.Item(item.value(0), item.arm(1))),
              f.optionalArm(2),
              f.value(3),
              labels(f.array.get(4)),
              f.place(5));
      case "while" -> new Statement.While(f.value(1), f.body(2), f.place(3));
      case "each" -> new Statement.Each(f.number(1), f.number(2), f.number(3), f.body(4));
      case "repeat" -> new Statement.Repeat(f.value(1), f.flag(2), f.body(3), f.place(4));
      case "delay" -> new Statement.Delay(f.place(1));
      case "image" ->
          new Statement.Image(
              f.text(1),
              f.number(2),
              f.value(3),
              types.get(f.number(4)),
              f.all(5, this::expression),
              f.place(6));
      case "check" -> assertion(f.array.get(1).getAsJsonObject());
      default -> new Statement.Unsupported(f.text(1), f.place(2), f.all(3, JsonElement::getAsInt));
    };
  }

  private Statement assertion(JsonObject check) {
    return new Statement.Assertion(
        Check.Kind.valueOf(check.get("kind").getAsString()),
        check.get("label").getAsString(),
        place(check),
        check.get("restricts").getAsBoolean(),
        check.has("text") ? check.get("text").getAsString() : "",
        list(check.get("atoms"), this::expression),
        events(check.get("clock")),
        maybe(check.get("disable")),
        check.has("problem") ? check.get("problem").getAsString() : "");
  }

  private Expression expression(JsonElement element) {
    Fields f = new Fields(element);
    return switch (f.text(0)) {
      case "constant" -> new Expression.Constant(f.text(1), f.place(2));
      case "signal" -> new Expression.Read(f.number(1));
      case "slice" -> new Expression.Slice(f.value(1), f.number(2), f.number(3));
      case "select" ->
          new Expression.Select(
              f.value(1),
              f.value(2),
              f.flag(3),
              f.number(4),
              f.number(5),
              f.number(6),
              f.number(7),
              f.number(8),
              f.flag(9),
              f.place(10));
      case "unary" -> new Expression.Unary(f.text(1), f.value(2));
      case "binary" ->
          new Expression.Binary(f.text(1), f.value(2), f.value(3), f.flag(4), f.flag(5));
      case "choice" -> new Expression.Choice(f.value(1), f.value(2), f.value(3));
      case "concat" -> new Expression.Concatenation(f.all(1, this::expression));
      case "repeat" -> new Expression.Repeat(f.value(1), f.number(2));
      case "resize" -> new Expression.Resize(f.value(1), f.number(2), f.flag(3));
      case "stream" -> new Expression.Stream(f.value(1), f.number(2));
      case "assign" -> new Expression.Assign(f.value(1), f.value(2), f.flag(3), f.flag(4));
      case "call" ->
          new Expression.Call(
              f.number(1), f.optionals(2), f.all(3, this::expression), f.number(4), f.place(5));
      case "system" ->
          new Expression.SystemCall(f.text(1), f.optionals(2), f.number(3), f.place(4));
      default -> new Expression.Unsupported(f.number(1), f.text(2), f.place(3));
    };
  }

  private @Nullable Expression maybe(@Nullable JsonElement element) {
    return element instanceof JsonArray ? expression(element) : null;
  }

  private String place(JsonObject object) {
    return places.get(object.get("place").getAsInt());
  }

  /** A size beyond an int stays beyond every limit. */
  private static int size(JsonElement number) {
    return (int) Math.min(number.getAsDouble(), Integer.MAX_VALUE);
  }

  private <T> List<T> objects(String key, Function<JsonObject, T> read) {
    return list(root.get(key), element -> read.apply(element.getAsJsonObject()));
  }

  private <T> List<T> rows(@Nullable JsonElement array, Function<Fields, T> read) {
    return list(array, element -> read.apply(new Fields(element)));
  }

  static <T> List<T> list(@Nullable JsonElement array, Function<JsonElement, T> read) {
    List<T> items = new ArrayList<>();
    if (array instanceof JsonArray elements) {
      for (JsonElement element : elements) {
        items.add(read.apply(element));
      }
    }
    return items;
  }
}
