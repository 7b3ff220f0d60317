package dev.rowsieve.spark;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.input.FolderNames;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    Map<String, FileStatus> children = new HashMap<>();
    for (FileStatus child : input.files().listStatus(input.path())) {
      children.put(child.getPath().getName(), child);
    }
    FolderNames names = new FolderNames(children.keySet());
    for (String name : names.visible()) {
      FileStatus child = requireNonNull(children.get(name));
      if (names.isSkipped(name, child.isDirectory())) {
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
    java.nio.file.Path path = local.pathToFile(folder.path()).toPath();
    FolderNames names;
    try (Stream<java.nio.file.Path> children = Files.list(path)) {
      names = new FolderNames(children.map(child -> String.valueOf(child.getFileName())).toList());
    }
    for (String name : names.visible()) {
      if (!names.isSkipped(name, false) && !Files.exists(path.resolve(name))) {
        throw new Place(folder.child(name).name())
            .refusal("this link leads nowhere, or in a circle. Mend it or remove it.");
      }
    }
  }
}
