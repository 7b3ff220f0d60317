package dev.rowsieve.formats.table;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.NamedSource;
import dev.rowsieve.formats.table.TableColumn.Content;
import dev.rowsieve.formats.table.TableColumn.Storage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The one rule for which columns are data when the user names none, in every kind of table.
///
/// The matrix is a column of vectors if there is one, and otherwise all number columns. Numbers
/// that are a [Label] are never data. Vectors that cannot be read are never passed over in silence
/// for what is likely their label.
public final class DataRule {
  /// What a column may stand for although it is stored as numbers.
  public enum Label {
    INDEX,
    DURATION,
    PERIOD,
    CATEGORY;

    /// `column`, which is then read only if it is named.
    public TableColumn mark(TableColumn column) {
      String typeName = name().toLowerCase(Locale.ROOT);
      if (column.isList()) {
        return column.as(Content.OTHER, "list<" + typeName + ">");
      }
      return column.kind() == Content.NUMBER ? column.as(Content.ON_REQUEST, typeName) : column;
    }
  }

  /// The start of a list of numbers as JSON, NumPy or PostgreSQL print it.
  private static final Pattern PRINTED_LIST =
      Pattern.compile("\\s*[\\[{][\\[{\\s]*[-+]?\\.?\\d[-+.\\deE]*[,\\s]+[-+]?\\.?\\d");

  private final NamedSource source;
  private final List<TableColumn> columns;
  private final IntFunction<ListLengths> sampler;
  private final Map<Integer, ListLengths> sampled = new HashMap<>();

  DataRule(NamedSource source, List<TableColumn> columns, IntFunction<ListLengths> sampler) {
    this.source = source;
    this.columns = new ArrayList<>(columns);
    this.sampler = sampler;
    markUnnamedIndex();
  }

  /// pandas gives these names to an index that has none: `__index_level_0__` when it writes one,
  /// and `Unnamed: 0` when it reads one back from CSV. If no column has a name, only the first is
  /// taken for an index.
  private void markUnnamedIndex() {
    int leading = 0;
    while (leading < columns.size() && columns.get(leading).name().startsWith("Unnamed: ")) {
      leading++;
    }
    int levels = leading == columns.size() ? 1 : leading;
    for (int place = 0; place < columns.size(); place++) {
      TableColumn column = columns.get(place);
      if (place < Math.min(levels, leading) || column.name().startsWith("__index_level_")) {
        columns.set(place, Label.INDEX.mark(column));
      }
    }
  }

  /// The columns, with what has been found out about them so far.
  List<TableColumn> columns() {
    return columns;
  }

  /// Samples the list at `place` once.
  ListLengths lengths(int place) {
    TableColumn list = columns.get(place);
    if (list.kind() == Content.FIXED_LIST) {
      return ListLengths.fixed(list.width());
    }
    if (!sampled.containsKey(place)) {
      ListLengths found = sampler.apply(place);
      sampled.put(place, found);
      if (!found.isRegular()) {
        columns.set(place, list.as(Content.LIST, list.typeName() + ", " + found.finding()));
      }
    }
    return sampled.getOrDefault(place, new ListLengths());
  }

  /// Returns the places of the matrix's columns.
  ///
  /// @param firstText gives an early cell of a column that may hold text
  List<Integer> choose(
      List<Integer> ids, IntFunction<@Nullable String> firstText, List<String> warnings) {
    List<Integer> numbers =
        where(p -> columns.get(p).kind() == Content.NUMBER && !columns.get(p).isField());
    numbers.removeAll(ids);
    List<Integer> vectors = vectors(numbers.size());
    if (vectors.size() > 1) {
      throw source.wrongOption(
          "several columns are lists of numbers: "
              + described(vectors)
              + OptionNames.spell(". Choose one with `select`."));
    }
    List<Integer> chosen = vectors.isEmpty() ? numbers : vectors;
    if (chosen.isEmpty()) {
      return chosen;
    }
    long width = vectors.isEmpty() ? numbers.size() : lengths(vectors.getFirst()).width();
    for (int place = 0; width == 1 && place < columns.size(); place++) {
      TableColumn column = columns.get(place);
      if (column.kind() == Content.OTHER && column.asId() == TableColumn.AsId.TEXT) {
        String cell = ids.contains(place) ? null : firstText.apply(place);
        if (cell != null && PRINTED_LIST.matcher(cell).lookingAt()) {
          columns.set(place, column.as(Content.UNREADABLE_LIST, "lists printed as text"));
        }
      }
    }
    accountForUnread(chosen, width, vectors.isEmpty(), warnings);
    return chosen;
  }

  /// The best candidates. Lists of one value are labels rather than vectors, and so come last.
  private List<Integer> vectors(int numberCount) {
    for (Storage storage : Storage.values()) {
      long least = storage == Storage.IN_STRUCT ? Math.max(1, numberCount) : 1;
      List<Integer> found =
          lists(
              p ->
                  columns.get(p).storage() == storage
                      && lengths(p).isRegular()
                      && lengths(p).width() > least);
      if (!found.isEmpty()) {
        return found;
      }
    }
    // Integers whose lists often differ in length are tokens or tags, unless nothing else is there.
    List<Integer> faulty =
        lists(
            p ->
                lengths(p).width() > Math.max(1, numberCount)
                    && (holdsFloats(p) || numberCount < 2));
    if (!faulty.isEmpty()) {
      return faulty;
    }
    return lists(p -> lengths(p).isRegular() && (!columns.get(p).isField() || numberCount == 0));
  }

  /// Refuses the `chosen` columns if they are likely the labels of vectors that cannot be read, and
  /// warns if they may be.
  private void accountForUnread(
      List<Integer> chosen, long width, boolean areNumbers, List<String> warnings) {
    List<Integer> unread = where(p -> !chosen.contains(p) && isUnreadAndMatters(p, width));
    if (unread.isEmpty()) {
      return;
    }
    String finding = "the vectors in " + described(unread) + " cannot be read as rows";
    if (width == 1 || (areNumbers && chosen.stream().noneMatch(this::holdsFloats))) {
      throw source.refusal(
          finding
              + ", which leaves only "
              + described(chosen)
              + OptionNames.spell(
                  ". Write the vectors as lists of numbers that have one length, or name the columns to use with `select`."));
    }
    warnings.add(source.name() + ": " + finding + ", and are left out.");
  }

  private boolean isUnreadAndMatters(int place, long width) {
    ListLengths lengths = sampled.get(place);
    if (lengths == null) {
      return columns.get(place).kind() == Content.UNREADABLE_LIST;
    }
    return !lengths.isRegular()
        && (width == 1 || (holdsFloats(place) && lengths.longest() > width));
  }

  private boolean holdsFloats(int place) {
    return columns.get(place).type().kind() == 'f';
  }

  private List<Integer> lists(IntPredicate wanted) {
    return where(place -> columns.get(place).isList() && wanted.test(place));
  }

  List<Integer> where(IntPredicate wanted) {
    return IntStream.range(0, columns.size())
        .filter(wanted)
        .boxed()
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /// Lists the first few of these columns with their types, for a message.
  String described(List<Integer> places) {
    return Quoted.list(
        places.stream().map(place -> columns.get(place).described()).toList(), "no columns");
  }
}
