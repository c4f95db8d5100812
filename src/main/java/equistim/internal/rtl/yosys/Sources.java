package equistim.internal.rtl.yosys;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.error.BadInputException;
import equistim.error.LimitException;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Limits;
import equistim.internal.rtl.sources.RtlOptions;
import equistim.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files of a design, and all that they include, as Yosys will get them: in UTF-8 and under
 * names of our own. No path of the user's is ever part of a Yosys command.
 */
public final class Sources {
  private static final Pattern STAGED =
      Pattern.compile("(?:\\./)?equistim_source_(\\d+)\\.s?v(?::(\\d+)[\\d.:-]*(?<![:.]))?");
  private static final Pattern PLAIN_RELATIVE =
      Pattern.compile("(?:\\./)?(?:[\\w-]+/)*[\\w-][\\w.-]*\\.(?!ys$|json$|log$)\\w+");

  private final RtlOptions options;
  private final Budget budget;
  private final Map<Path, Integer> numbers = new HashMap<>();
  private final List<Path> paths = new ArrayList<>();
  private final List<VerilogText> texts = new ArrayList<>();

  /** The text of each file for Yosys, by its name in the scratch folder. */
  private final Map<String, String> staged = new LinkedHashMap<>();

  private final List<String> roots;
  private final Set<Path> includeFolders = new LinkedHashSet<>();

  /** The hashes of files that Yosys may open where they are. */
  private final List<String> outside = new ArrayList<>();

  private final Set<String> escaped = new HashSet<>();
  private final Map<String, String> images = new TreeMap<>();

  public Sources(RtlOptions options, Budget budget) {
    this.options = options;
    this.budget = budget;
    for (Path folder : options.includes()) {
      if (!Files.isDirectory(folder)) {
        throw new BadInputException("cannot include from " + folder + ": no such folder");
      }
      includeFolders.add(folder.toAbsolutePath().normalize());
    }
    roots =
        Stream.concat(options.files().stream(), options.libraries().files().stream())
            .map(this::add)
            .distinct()
            .toList();
    for (int n = 0; n < roots.size(); n++) {
      if (texts.get(n).file().text().isBlank()) {
        throw new BadInputException(paths.get(n) + ": the file is empty");
      }
    }
    for (int n = 0; n < paths.size(); n++) {
      staged.put(name(n), Misreadings.withoutPragmas(rewrite(n)));
    }
  }

  /** A hash of everything that was read. For a single file, it is that of the file's text. */
  public String hash() {
    MessageDigest digest = Io.sha256();
    staged.forEach(
        (name, text) ->
            digest.update((staged.size() == 1 ? text : name + '\0' + text + '\0').getBytes(UTF_8)));
    outside.forEach(hash -> digest.update(hash.getBytes(UTF_8)));
    return HexFormat.of().formatHex(digest.digest());
  }

  /** The staged names of the files that were given, in order. */
  List<String> roots() {
    return roots;
  }

  void stage(Path folder) throws IOException {
    for (Map.Entry<String, String> file : staged.entrySet()) {
      Path target = folder.resolve(file.getKey());
      Files.createDirectories(target.getParent());
      Files.writeString(target, file.getValue() + "\n");
    }
  }

  /** What a simulator needs to compile the same source from any folder. */
  List<String> compileArguments() {
    List<String> arguments = new ArrayList<>();
    includeFolders.forEach(folder -> arguments.add("-I" + folder));
    arguments.addAll(options.defineArguments());
    paths
        .subList(0, roots.size())
        .forEach(path -> arguments.add(path.toAbsolutePath().normalize().toString()));
    return arguments;
  }

  /** Yosys's text, with the user's file names in it again. */
  String restore(String text) {
    return STAGED
        .matcher(text)
        .replaceAll(
            found -> {
              int number = Integer.parseInt(found.group(1));
              return Matcher.quoteReplacement(
                  number >= paths.size()
                      ? found.group()
                      : paths.get(number) + (found.group(2) == null ? "" : ":" + found.group(2)));
            });
  }

  /** A place in the source. */
  record Place(VerilogText text, int line) {
    @Override
    public String toString() {
      return text.file().name() + ":" + line;
    }
  }

  /**
   * The place that a {@code src} attribute names. After flattening it also lists the instances
   * above, in no fixed order, so the one on whose line {@code name} stands is preferred.
   */
  Optional<Place> place(String attribute, String name) {
    List<Place> places =
        STAGED
            .matcher(attribute)
            .results()
            .filter(
                found ->
                    found.group(2) != null
                        && !found.group(2).equals("0")
                        && Integer.parseInt(found.group(1)) < texts.size())
            .map(
                found ->
                    new Place(
                        texts.get(Integer.parseInt(found.group(1))),
                        Integer.parseInt(found.group(2))))
            .toList();
    return places.stream()
        .filter(place -> place.text.standsOn(name, place.line))
        .findFirst()
        .or(() -> places.stream().reduce((a, b) -> b));
  }

  /**
   * The opening of a message about a place: "file:line: ", or the first file where that is unknown.
   */
  String blame(String attribute, String name) {
    return place(attribute, name).map(Place::toString).orElse(paths.get(0).toString()) + ": ";
  }

  List<VerilogText> texts() {
    return texts;
  }

  boolean mentions(String name) {
    return texts.stream().anyMatch(text -> text.mentions(name));
  }

  Set<String> packages() {
    return texts.stream()
        .flatMap(text -> text.declared("package").stream())
        .collect(Collectors.toSet());
  }

  /** Where a type of this name is defined, looking in one file first. */
  Optional<Place> typedef(String name, VerilogText near) {
    return Stream.concat(Stream.of(near), texts.stream())
        .flatMap(text -> text.typedefLine(name).stream().mapToObj(line -> new Place(text, line)))
        .findFirst();
  }

  /**
   * The text of each memory image that a simulation will look for in its working directory, by
   * name.
   */
  Map<String, String> images() {
    return images;
  }

  /** The identifiers that the source writes with a backslash. */
  Set<String> escaped() {
    return escaped;
  }

  /** The module that was asked for, or else the only one that no other instantiates. */
  String top() {
    List<String> modules =
        texts.stream().flatMap(text -> text.declared("module").stream()).distinct().toList();
    String wanted = options.top();
    if (modules.isEmpty()) {
      throw new BadInputException(
          paths.get(0)
              + ": there is no module in "
              + (roots.size() == 1 ? "this file" : "these files"));
    }
    if (wanted != null && !modules.contains(wanted)) {
      throw new BadInputException(
          "--top: there is no module named "
              + Text.quote(wanted)
              + "; the modules are "
              + Text.some(modules, 10)
              + Text.didYouMean(wanted, modules));
    }
    List<String> tops =
        wanted != null
            ? List.of(wanted)
            : modules.size() == 1
                ? modules
                : modules.stream()
                    .filter(module -> texts.stream().noneMatch(text -> text.instantiates(module)))
                    .toList();
    if (tops.size() != 1) {
      throw new BadInputException(
          "cannot tell which module is the top: "
              + Text.some(tops.isEmpty() ? modules : tops, 10)
              + "\n  give --top MODULE");
    }
    return tops.get(0);
  }

  private String add(Path path) {
    Integer known = numbers.putIfAbsent(path.toAbsolutePath().normalize(), paths.size());
    if (known == null) {
      budget.check();
      Limits.SOURCE_FILES.check(paths.size() + 1L, path.toString());
      texts.add(new VerilogText(TextFile.read(path)));
      paths.add(path);
    }
    return name(known == null ? paths.size() - 1 : known);
  }

  private String name(int number) {
    return "equistim_source_"
        + number
        + (Io.extension(paths.get(number)).equals("v") ? ".v" : ".sv");
  }

  /** Stages the files that a source names, and returns its text with their staged names. */
  private String rewrite(int number) {
    List<VerilogText.Token> tokens = texts.get(number).tokens();
    String text = texts.get(number).file().text();
    StringBuilder rewritten = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < tokens.size(); i++) {
      VerilogText.Token token = tokens.get(i);
      if (token.text().startsWith("\\")) {
        escaped.add(token.name());
      } else if (token.text().length() > 2 && token.text().startsWith("\"")) {
        String name = token.text().substring(1, token.text().length() - 1);
        boolean included = i > 0 && tokens.get(i - 1).text().equals("`include");
        boolean opened = included || (i > 1 && tokens.get(i - 2).text().startsWith("$readmem"));
        Optional<Path> file = opened ? find(name, paths.get(number), included) : Optional.empty();
        if (file.isPresent()) {
          rewritten
              .append(text, copied, token.offset())
              .append('"')
              .append(add(file.get()))
              .append('"');
          copied = token.offset() + token.text().length();
        }
        if (!included) {
          stageIfFile(name, paths.get(number));
        }
      }
    }
    if (number == 0) {
      Stream.of(options.parameters(), options.defines())
          .flatMap(map -> map.values().stream())
          .forEach(value -> stageIfFile(value.replace("\"", ""), paths.get(0)));
    }
    return rewritten.append(text, copied, text.length()).toString();
  }

  /** Any string may reach {@code $readmemh} or {@code `include} through a parameter or a macro. */
  private void stageIfFile(String name, Path reader) {
    if (name.startsWith("/")
        && new File(name).isFile()
        && new File(name).length() < Limits.FILE_SIZE.most()) {
      outside.add(Io.hash(Io.read(Path.of(name))));
    }
    if (name.length() < 1024
        && !name.startsWith("equistim_")
        && PLAIN_RELATIVE.matcher(name).matches()) {
      find(name, reader, false)
          .ifPresent(
              file -> {
                try {
                  String text = TextFile.read(file).text();
                  staged.put(name, text);
                  if (!Io.extension(file).matches("s?vh?")) {
                    images.put(name.replaceFirst("^\\./", ""), text);
                  }
                } catch (BadInputException | LimitException notText) {
                  // Then it is no memory image either; Yosys reports it if the design does open it.
                }
              });
    }
  }

  private Optional<Path> find(String name, Path reader, boolean included) {
    try {
      Path beside = reader.toAbsolutePath().resolve("..").normalize();
      List<Path> folders =
          new ArrayList<>(
              included ? List.of(beside) : List.of(Path.of("").toAbsolutePath(), beside));
      folders.addAll(includeFolders);
      folders.add(Path.of("").toAbsolutePath());
      Optional<Path> folder =
          folders.stream()
              .filter(candidate -> Files.isRegularFile(candidate.resolve(name)))
              .findFirst();
      folder.filter(found -> included).ifPresent(includeFolders::add);
      return folder.map(found -> found.resolve(name));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }
}
