package equistim.crosscheck;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A batch for each kind of clocking; bin/crosscheck runs any number. */
class CrosscheckTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void randomModulesAgreeWithVerilatorInEveryBit(int batch, @TempDir Path folder) {
    assertEquals(List.of(), new Crosscheck(folder, batch).faults());
  }
}
