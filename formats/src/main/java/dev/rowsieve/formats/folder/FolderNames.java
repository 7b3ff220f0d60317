package dev.rowsieve.formats.folder;

import dev.rowsieve.formats.format.FileName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// The names in one input folder: their order, and which of them are no data.
public final class FolderNames {
  private static final Set<String> NO_DATA =
      Set.of("crc", "json", "md", "yaml", "yml", "md5", "sha256", "lock");

  /// What `generate` writes beside a matrix.
  private static final List<String> TRUTH = List.of(".labels.npy", ".basis.npy");

  private final List<String> visible = new ArrayList<>();
  private final Set<String> stems = new HashSet<>();

  /// Whether nothing else here is data, so that numbered `.json` files are shards of JSON Lines.
  private final boolean hasOnlySideFiles;

  public FolderNames(Collection<String> names) {
    for (String name : names) {
      if (!name.startsWith(".")) {
        visible.add(name);
        stems.add(FileName.of(name).stem());
      }
    }
    visible.sort(NaturalOrder::compare);
    hasOnlySideFiles = visible.stream().allMatch(name -> name.startsWith("_") || isSideFile(name));
  }

  /// All that are not hidden, in row order.
  public List<String> visible() {
    return visible;
  }

  public boolean isSkipped(String name, boolean isFolder) {
    return isFolder
        ? name.startsWith("_") && !PartitionName.matches(name)
        : name.startsWith("_") || (isSideFile(name) && !isJsonShard(name));
  }

  private boolean isJsonShard(String name) {
    return hasOnlySideFiles && name.matches(".*\\d.*\\.json");
  }

  private boolean isSideFile(String name) {
    for (String ending : TRUTH) {
      if (name.endsWith(ending)
          && stems.contains(name.substring(0, name.length() - ending.length()))) {
        return true;
      }
    }
    return NO_DATA.contains(FileName.of(name).extension())
        || name.startsWith("README")
        || name.startsWith("LICENSE")
        || name.equals("Thumbs.db")
        || name.matches("(barcodes|features|genes)\\.tsv(\\.gz)?");
  }
}
