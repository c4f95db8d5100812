package equistim.internal.emit;

import equistim.error.BadInputException;
import equistim.error.EquistimException;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import freemarker.cache.ClassTemplateLoader;
import freemarker.cache.MultiTemplateLoader;
import freemarker.cache.StringTemplateLoader;
import freemarker.cache.TemplateLoader;
import freemarker.core.ParseException;
import freemarker.core.TemplateClassResolver;
import freemarker.template.Configuration;
import freemarker.template.SimpleObjectWrapper;
import freemarker.template.TemplateDirectiveModel;
import freemarker.template.TemplateException;
import freemarker.template.TemplateExceptionHandler;
import java.io.File;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The built-in templates, each replaced by a user's file of the same name if there is one. A
 * template sees only strings, numbers, lists and maps, so it can reach no class and no program.
 */
public final class Templates {
  private static final String BUILT_IN = "/equistim/templates/";

  /** The bulk of a file, which Java writes faster than a template's loop would. */
  interface Body {
    void write(Writer out) throws IOException;
  }

  private final Configuration configuration = new Configuration(Configuration.VERSION_2_3_34);
  private final StringTemplateLoader sources = new StringTemplateLoader();
  private final Map<String, Path> overrides = new HashMap<>();

  /** Reads the user's templates now, so that a mistake in one shows before the long work. */
  public Templates(@Nullable Path folder, Consumer<String> warnings) {
    configuration.setTemplateLoader(
        new MultiTemplateLoader(
            new TemplateLoader[] {sources, new ClassTemplateLoader(Templates.class, BUILT_IN)}));
    configuration.setDefaultEncoding("UTF-8");
    configuration.setObjectWrapper(new SimpleObjectWrapper(Configuration.VERSION_2_3_34));
    configuration.setNewBuiltinClassResolver(TemplateClassResolver.ALLOWS_NOTHING_RESOLVER);
    configuration.setTemplateExceptionHandler(TemplateExceptionHandler.RETHROW_HANDLER);
    configuration.setLogTemplateExceptions(false);
    configuration.setLocalizedLookup(false);
    configuration.setLocale(Locale.ROOT);
    configuration.setNumberFormat("c");
    configuration.setBooleanFormat("c");
    configuration.setTemplateUpdateDelayMilliseconds(Long.MAX_VALUE);
    configuration.setInterpolationSyntax(Configuration.DOLLAR_INTERPOLATION_SYNTAX);
    if (folder != null) {
      override(folder, warnings);
    }
  }

  /** A directive such as {@code <@rows/>}, which writes a body where it stands. */
  static TemplateDirectiveModel directive(Body body) {
    return (environment, parameters, loopVariables, nested) -> body.write(environment.getOut());
  }

  void render(String name, Map<String, Object> model, Writer out) throws IOException {

    try {
      // The template must not flush: one file may take a rendering for every trace.
      configuration.getTemplate(name).process(model, new Unflushed(out));
    } catch (TemplateException e) {
      if (e.getCause() instanceof EquistimException failure) {
        throw failure;
      }
      throw fault(
          Objects.requireNonNullElse(e.getTemplateSourceName(), name),
          e.getLineNumber(),
          e.getMessageWithoutStackTop(),
          e);
    } catch (StackOverflowError e) {
      throw fault(name, null, "the template calls itself without end", e);
    }
  }

  private void override(Path folder, Consumer<String> warnings) {
    try (Stream<Path> entries = Files.walk(folder.toRealPath(), 2)) {
      Path root = folder.toRealPath();
      for (Path file :
          entries.filter(entry -> Io.extension(entry).equals("ftl")).sorted().toList()) {
        String name = root.relativize(file).toString().replace(File.separatorChar, '/');
        overrides.put(name, folder.resolve(name));
        sources.putTemplate(
            name, TextFile.decodeMarkup(folder.resolve(name).toString(), Io.read(file)).text());
        configuration.getTemplate(name);
      }
    } catch (ParseException e) {
      throw fault(e.getTemplateName(), e.getLineNumber(), e.getEditorMessage(), e);
    } catch (IOException e) {
      throw Io.failure("read", folder, e);
    }
    if (overrides.keySet().stream()
        .noneMatch(name -> Templates.class.getResource(BUILT_IN + name) != null)) {
      warnings.accept(
          folder + " has no file with the name of a built-in template, such as tb.sv.ftl");
    }
  }

  private RuntimeException fault(
      String name, @Nullable Integer line, String message, Throwable cause) {
    Path file = overrides.get(name);
    if (file == null && !overrides.isEmpty()) {
      return new BadInputException(
          "the built-in template "
              + name
              + " failed with the ones that replace others: "
              + message.lines().findFirst().orElse(""));
    }
    if (file == null) {
      return new IllegalStateException("the built-in template " + name + " failed", cause);
    }
    String reason =
        message
            .lines()
            .takeWhile(text -> !text.startsWith("----"))
            .collect(Collectors.joining("\n  "))
            .strip();
    return new BadInputException(file + (line == null ? "" : ":" + line) + ": " + reason);
  }

  private static final class Unflushed extends FilterWriter {
    Unflushed(Writer out) {
      super(out);
    }

    @Override
    public void flush() {}
  }
}
