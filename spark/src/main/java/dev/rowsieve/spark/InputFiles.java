package dev.rowsieve.spark;

import dev.rowsieve.formats.FileName;
import dev.rowsieve.formats.input.NaturalOrder;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/// The files that the inputs stand for, as on the command line: inputs in the order given, and what
/// a folder holds in natural order, subfolders included.
///
/// Spark's own listing would take a README for data, and pass over an empty file in silence.
///
/// @param skipped the names of what the folders hold that is no data, apart from hidden files
record InputFiles(List<Entry> entries, List<String> skipped) {
  private static final Set<String> NO_DATA =
      Set.of("crc", "json", "md", "yaml", "yml", "md5", "sha256", "lock");

  /// What `generate` writes beside a matrix.
  private static final List<String> TRUTH = List.of(".labels.npy", ".basis.npy");

  /// @param name what messages call it
  record Entry(String name, URI location) implements Serializable {
    Path path() {
      return new Path(location);
    }
  }

  /// Throws if an input is absent, has no data, or overlaps another.
  static InputFiles of(List<Folder> inputs) throws IOException {
    InputFiles found = new InputFiles(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < inputs.size(); i++) {
      Folder input = inputs.get(i);
      Place place = new Place(input.name());
      if (!input.files().exists(input.path())) {
        throw place.refusal("there is no such file or folder. Check the name.");
      }
      if (inputs.stream().limit(i).anyMatch(o -> o.encloses(input) || input.encloses(o))) {
        throw place.wrongOption("another input has these rows too. Name them once.");
      }
      int before = found.entries.size();
      found.add(input, input.files().getFileStatus(input.path()));
      if (found.entries.size() == before) {
        throw place.refusal("the folder holds no data file. Check the step that wrote it.");
      }
    }
    return found;
  }

  private void add(Folder input, FileStatus status) throws IOException {
    if (!status.isDirectory()) {
      entries.add(new Entry(input.name(), input.path().toUri()));
      return;
    }
    requireSoundLinks(input);
    List<FileStatus> children =
        Arrays.stream(input.files().listStatus(input.path()))
            .filter(child -> !nameOf(child).startsWith("."))
            .sorted(Comparator.comparing(InputFiles::nameOf, NaturalOrder::compare))
            .toList();
    Set<String> stems =
        children.stream().map(child -> split(nameOf(child)).stem()).collect(Collectors.toSet());
    for (FileStatus child : children) {
      String name = nameOf(child);
      if (name.startsWith("_") || (!child.isDirectory() && isSideFile(name, stems))) {
        skipped.add(input.child(name).name());
      } else {
        add(input.child(name), child);
      }
    }
  }

  /// Hadoop leaves out a link that it cannot follow. One that leads in a circle ends as such a
  /// link.
  private static void requireSoundLinks(Folder folder) throws IOException {
    if (!(folder.files() instanceof RawLocalFileSystem local)) {
      return;
    }
    try (Stream<java.nio.file.Path> children =
        Files.list(local.pathToFile(folder.path()).toPath())) {
      for (java.nio.file.Path child : children.toList()) {
        String name = String.valueOf(child.getFileName());
        if (!name.startsWith(".") && !name.startsWith("_") && !Files.exists(child)) {
          throw new Place(folder.child(name).name())
              .refusal("this link leads nowhere, or in a circle. Mend it or remove it.");
        }
      }
    }
  }

  private static String nameOf(FileStatus status) {
    return status.getPath().getName();
  }

  private static FileName split(String name) {
    return FileName.of(java.nio.file.Path.of(name));
  }

  private static boolean isSideFile(String name, Set<String> stems) {
    for (String ending : TRUTH) {
      if (name.endsWith(ending)
          && stems.contains(name.substring(0, name.length() - ending.length()))) {
        return true;
      }
    }
    return NO_DATA.contains(split(name).extension())
        || name.startsWith("README")
        || name.startsWith("LICENSE")
        || name.equals("Thumbs.db")
        || name.matches("(barcodes|features|genes)\\.tsv(\\.gz)?");
  }
}
