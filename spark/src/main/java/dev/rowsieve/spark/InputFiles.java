package dev.rowsieve.spark;

import dev.rowsieve.formats.folder.PathColumns;
import dev.rowsieve.formats.folder.ShardList;
import dev.rowsieve.spark.cluster.NamedInput;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.fs.Path;

/// The files that the inputs stand for, as on the command line: inputs in the order given, and what
/// a folder holds in natural order, subfolders included.
///
/// Spark's own listing would take a README for data, and pass over an empty file in silence.
///
/// @param skipped the files and subfolders that were not taken for data, apart from hidden ones
record InputFiles(
    List<DataFile> entries, List<String> skipped, PathColumns pathColumns, List<String> warnings) {

  /// @param name the file's name in messages
  record DataFile(String name, URI location) implements Serializable {
    Path path() {
      return new Path(location);
    }
  }

  /// Throws if an input is absent, has no data, or overlaps another.
  static InputFiles of(List<HadoopFolder> inputs) throws IOException {

    for (int i = 0; i < inputs.size(); i++) {
      HadoopFolder input = inputs.get(i);
      NamedInput place = new NamedInput(input.name());
      if (!input.files().exists(input.path())) {
        throw place.refusal("there is no such file or folder. Check the name.");
      }
      if (inputs.stream().limit(i).anyMatch(o -> o.encloses(input) || input.encloses(o))) {
        throw place.wrongOption("another input has these rows too. Name them once.");
      }
    }
    ShardList<HadoopFolder> list = new ShardList<>(new HadoopTree(), inputs);
    if (!list.stores().isEmpty()) {
      throw new NamedInput(list.stores().keySet().iterator().next().name())
          .refusal(
              "this is a Zarr store or Cell Ranger's folder, which Spark does not read. Fit it on one machine, or use convert.");
    }
    return new InputFiles(
        list.files().stream().map(file -> new DataFile(file.name(), file.path().toUri())).toList(),
        list.skipped().stream().map(HadoopFolder::name).toList(),
        list.pathColumns(),
        list.warnings());
  }
}
