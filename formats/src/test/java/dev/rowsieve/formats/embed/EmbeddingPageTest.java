package dev.rowsieve.formats.embed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowsieve.engine.Spill;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// The example in docs/embedding.md, run with the page's flags.
class EmbeddingPageTest {
  private static String block(String page, String language) {
    int start = page.indexOf("```" + language + "\n") + language.length() + 4;
    return page.substring(start, page.indexOf("```", start));
  }

  @ParameterizedTest
  @EnumSource(names = {"NEVER", "ALWAYS"})
  void theExamplePrintsWhatThePageSaysAndNothingElse(Spill spill, @TempDir Path folder)
      throws Exception {
    String page = Files.readString(Path.of("../docs/embedding.md"));
    String source =
        block(page, "java")
            .replace("Resources.defaults()", "Resources.defaults().withSpill(Spill." + spill + ")");
    List<String> command =
        new ArrayList<>(List.of(ProcessHandle.current().info().command().orElseThrow()));
    command.addAll(
        block(page, "sh")
            .lines()
            .takeWhile(line -> spill == Spill.ALWAYS || !line.startsWith("#"))
            .filter(line -> !line.startsWith("#"))
            .toList());
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Files.writeString(folder.resolve("Example.java"), source).toString(),
            folder.resolve("result").toString()));

    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output.lines().filter(line -> !line.contains("incubat")))
        .isEqualTo(block(page, "text").lines().toList());
  }
}
