package dev.rowsieve.formats.store.layout;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.FileSource;
import dev.rowsieve.formats.store.ChunkLayout;
import dev.rowsieve.formats.store.ElementType;
import dev.rowsieve.formats.store.FieldArray;
import dev.rowsieve.formats.store.StoreArray;
import dev.rowsieve.formats.store.StoreGroup;
import dev.rowsieve.formats.store.StoreNode;
import dev.rowsieve.formats.summary.LeftOutColumn;
import dev.rowsieve.formats.table.Quoted;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// The things in a store that could be the matrix: arrays of numbers, and sparse groups.
final class Catalog {
  private static final int MOST_NODES = 1 << 12;
  private static final int MOST_NAMED = 40;

  /// @param failure why it cannot be looked at; it then counts as a matrix
  private record Candidate(
      String path, String type, boolean isMatrix, @Nullable RowsieveException failure) {}

  private final FileSource source;
  private final StoreNode root;
  private final Predicate<String> isListed;
  private final List<Candidate> candidates = new ArrayList<>();
  private final Set<Object> groups = new HashSet<>();
  private int visited;

  /// @param isListed whether a path is looked at. The others can still be selected
  Catalog(FileSource source, StoreNode root, Predicate<String> isListed) {
    this.source = source;
    this.root = root;
    this.isListed = isListed;
    add(root, 0);
  }

  private void add(StoreNode node, int depth) {
    switch (node) {
      case StoreArray array -> add(array);
      case StoreGroup group -> {
        SparseGroup sparse = SparseGroup.at(source, group);
        if (sparse != null) {
          candidates.add(new Candidate(group.path(), sparse.label(), true, null));
        } else if (depth < ChunkLayout.MOST_AXES && groups.add(group.identity())) {
          addChildren(group, depth);
        }
      }
    }
  }

  private void add(StoreArray array) {
    if (array.type() instanceof ElementType.Numbers && !array.shape().isEmpty()) {
      String type = array.type().label() + array.shape();
      candidates.add(new Candidate(array.path(), type, array.shape().size() > 1, null));
    }
    FieldArray.of(array).stream()
        .filter(field -> !field.field().shape().isEmpty())
        .forEach(this::add);
  }

  private void addChildren(StoreGroup group, int depth) {
    for (String name : group.names()) {
      if (!isListed.test(group.pathOf(name)) || ++visited > MOST_NODES) {
        continue;
      }
      try {
        StoreNode child = group.child(name);
        if (child != null) {
          add(child, depth + 1);
        }
      } catch (RowsieveException e) {
        if (e.kind() != RowsieveException.Kind.INPUT) {
          throw e;
        }
        candidates.add(new Candidate(group.pathOf(name), "not readable", true, e));
      }
    }
  }

  /// The node at a path below `start`, where a record's fields count as its children; or null.
  static @Nullable StoreNode find(StoreNode start, String path) {
    StoreNode node = start;
    for (String name : path.split("/", -1)) {
      if (node != null && !name.isEmpty()) {
        node = child(node, name);
      }
    }
    return node;
  }

  private static @Nullable StoreNode child(StoreNode node, String name) {
    return switch (node) {
      case StoreGroup group -> group.child(name);
      case StoreArray array ->
          FieldArray.of(array).stream()
              .filter(field -> field.field().name().equals(name))
              .findFirst()
              .orElse(null);
    };
  }

  /// The array or sparse group at `path`, or null.
  @Nullable StoreNode matrixAt(String path) {
    StoreNode node = find(root, path);
    return node instanceof StoreGroup group && SparseGroup.at(source, group) == null ? null : node;
  }

  StoreNode selected(String path) {
    StoreNode node = matrixAt(path);
    if (node == null) {
      throw source.wrongOption("there is no array " + Quoted.whole(path) + ". " + advice());
    }
    return node;
  }

  /// The only candidate, or the only one with several dimensions.
  StoreNode only() {
    List<Candidate> found = likeliest();
    if (visited > MOST_NODES) {
      throw source.wrongOption(
          "there are over "
              + MOST_NODES
              + OptionNames.spell(" groups and arrays. Give the matrix's path with `select`."));
    }
    if (found.isEmpty()) {
      throw source.refusal("no array holds numbers that can be read. Save one as float32.");
    }
    if (found.size() > 1) {
      throw source.wrongOption(
          "several arrays could be the matrix: "
              + named(found)
              + OptionNames.spell(". Choose one with `select`."));
    }
    RowsieveException failure = found.getFirst().failure;
    if (failure != null) {
      throw failure;
    }
    return selected(found.getFirst().path);
  }

  private List<Candidate> likeliest() {
    List<Candidate> matrices = candidates.stream().filter(Candidate::isMatrix).toList();
    return matrices.isEmpty() ? candidates : matrices;
  }

  /// The way out when something else was selected.
  String advice() {
    return candidates.isEmpty()
        ? "Save the matrix as an array of float32."
        : "Select from " + named(likeliest()) + ".";
  }

  /// The candidates but the one at `path`.
  List<LeftOutColumn> besides(String path) {
    return candidates.stream()
        .filter(each -> !each.path.equals(path))
        .map(each -> new LeftOutColumn(each.path, each.type))
        .toList();
  }

  private static String named(List<Candidate> some) {
    return some.stream()
            .limit(MOST_NAMED)
            .map(each -> Quoted.whole(each.path) + " (" + each.type + ")")
            .collect(Collectors.joining(", "))
        + (some.size() > MOST_NAMED ? " and " + (some.size() - MOST_NAMED) + " more" : "");
  }
}
