package dev.rowsieve.formats.input;

import java.util.ArrayList;
import java.util.List;

/// What was odd in the rows of an input: the first findings, and a count of the rest.
final class InputWarnings {
  private static final int MOST_TOLD = 20;

  private final List<String> told = new ArrayList<>();
  private int untold;

  void add(String warning) {
    if (told.size() < MOST_TOLD) {
      told.add(warning);
    } else {
      untold++;
    }
  }

  List<String> all() {
    List<String> all = new ArrayList<>(told);
    if (untold > 0) {
      all.add("There are " + untold + " more such findings. Inspect single shards to see them.");
    }
    return all;
  }
}
