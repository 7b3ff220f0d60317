package dev.rowsieve.cli.text;

import dev.rowsieve.engine.summary.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// The self-check's kinds of fault, sorted by how well the gate would catch them.
public record SensitivityText(List<String> caught, List<String> partly, List<String> missed) {
  private static final double CAUGHT = 0.9;
  private static final double MISSED = 0.1;

  public static SensitivityText of(Map<String, Double> shares) {
    SensitivityText text =
        new SensitivityText(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (Fault fault : Fault.values()) {
      double share = shares.getOrDefault(fault.key(), Double.NaN);
      if (share >= CAUGHT) {
        text.caught.add(fault.key());
      } else if (share > MISSED) {
        text.partly.add(fault.key() + " (" + Wording.percent(share) + ")");
      } else if (share >= 0) {
        text.missed.add(fault.key());
      }
    }
    return text;
  }

  /// Up to three clauses, each of which follows the words "the gate".
  public List<String> clauses() {
    List<String> clauses = new ArrayList<>();
    if (!caught.isEmpty()) {
      clauses.add("catches " + String.join(", ", caught));
    }
    if (!partly.isEmpty()) {
      clauses.add("partly catches " + String.join(", ", partly));
    }
    if (!missed.isEmpty()) {
      clauses.add("misses " + String.join(", ", missed));
    }
    return clauses;
  }
}
