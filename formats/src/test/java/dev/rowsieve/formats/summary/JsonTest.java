package dev.rowsieve.formats.summary;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.testing.NumPy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JsonTest {
  @TempDir Path folder;

  @Test
  void pythonReadsTextBackAndSeesNullForNonFiniteNumbers() throws Exception {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("text", "\"\\\né<");
    document.put(
        "numbers", Arrays.asList(Double.NaN, Double.NEGATIVE_INFINITY, null, 1e-300, 1L << 60));
    document.put("nested", Map.of("yes", true));
    Files.writeString(folder.resolve("a.json"), Json.text(document));
    assertThat(NumPy.run(folder, "print(ascii(json.load(open('a.json', encoding='ascii'))))"))
        .containsExactly(
            "{'text': '\"\\\\\\n\\xe9<', 'numbers': [None, None, None, 1e-300, 1152921504606846976], 'nested': {'yes': True}}");
  }
}
