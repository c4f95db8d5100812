package equistim.internal.emit;

import freemarker.template.Configuration;
import freemarker.template.ObjectWrapper;
import freemarker.template.SimpleObjectWrapper;
import freemarker.template.TemplateModel;
import freemarker.template.TemplateModelException;
import freemarker.template.TemplateSequenceModel;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A list for templates whose items are made when they are read, and not kept. */
record Lazy(int size, IntFunction<Object> item) implements TemplateSequenceModel {
  private static final ObjectWrapper WRAPPER =
      new SimpleObjectWrapper(Configuration.VERSION_2_3_34);

  @Override
  public @Nullable TemplateModel get(int index) throws TemplateModelException {
    return index >= 0 && index < size ? WRAPPER.wrap(item.apply(index)) : null;
  }
}
