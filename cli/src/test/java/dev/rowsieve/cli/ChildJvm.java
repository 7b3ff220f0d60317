package dev.rowsieve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/// Runs command lines in a JVM of their own, in `folder`.
record ChildJvm(Path folder, Map<String, String> environment) {
  private static final Path SCRIPTS = Path.of("../scripts").toAbsolutePath();

  /// Through the launcher's script, with the tests' classes in place of its jars.
  Outcome launch(String line) throws IOException, InterruptedException {
    return launch("", line);
  }

  /// The same, with the JVM started by the command `wrapper`.
  Outcome launch(String wrapper, String line) throws IOException, InterruptedException {
    return shell(
        "set -euo pipefail; source \"$scripts/launch.sh\"; java=("
            + wrapper
            + " \"${java[@]}\" -cp \"$classes\"); launch "
            + line);
  }

  /// With no JVM flags but these, as a host would start it.
  Outcome host(String flags, String line) throws IOException, InterruptedException {
    return shell(
        "exec \"$jdk/bin/java\" "
            + flags
            + " -cp \"$classes\" "
            + Main.class.getName()
            + " "
            + line);
  }

  /// Leaves out the warnings of the JVM and the shell.
  Outcome shell(String script) throws IOException, InterruptedException {
    Path errors = Files.createTempFile(folder, "errors", "");
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-c", script)
            .directory(folder.toFile())
            .redirectError(errors.toFile());
    Map<String, String> variables = builder.environment();
    variables.keySet().removeIf(name -> name.matches("LANG|LC_.*|TMPDIR|ROWSIEVE_.*"));
    variables.putAll(environment);
    variables.put("jdk", System.getProperty("java.home"));
    variables.put("scripts", SCRIPTS.toString());
    variables.put("app", folder.toString());
    variables.put("classes", System.getProperty("java.class.path"));
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    int code = process.waitFor();
    String err = new String(Files.readAllBytes(errors), UTF_8);
    return new Outcome(code, out, err.replaceAll("(?m)^(WARNING: |bash: warning: ).*\n", ""));
  }
}
