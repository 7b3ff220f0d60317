import org.jspecify.annotations.NullMarked;

/// The `rowsieve` command. Start at [dev.rowsieve.cli.Main].
@NullMarked
module dev.rowsieve.cli {
  requires dev.rowsieve.formats;
  requires info.picocli;
}
