package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.GroupText;
import dev.rowsieve.cli.text.Wording;
import dev.rowsieve.engine.summary.Fault;
import dev.rowsieve.engine.summary.FlaggedGroup;
import dev.rowsieve.formats.result.ReportData;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// The sections on the groups among the flagged rows, and on the self-check.
final class ReviewView {
  private ReviewView() {}

  static String groups(ReportData result) {
    List<List<String>> rows = new ArrayList<>();
    for (FlaggedGroup group : result.fit().details().groups()) {
      GroupText words = new GroupText(group, result.summary().inputOrBlank());
      rows.add(
          List.of(
              Html.escaped(words.size()),
              Html.escaped(words.place()),
              Html.escaped(words.trait()),
              Html.escaped(words.advice())));
    }
    return rows.isEmpty()
        ? ""
        : Html.paragraph("The rows of a group resemble each other more than any retained row.")
            + Html.table(
                List.of("Size", "Where", "What sets them apart", "If they are good"), rows);
  }

  static String sensitivity(ReportData result) {
    Map<String, Double> shares = result.fit().details().sensitivity().orElse(Map.of());
    List<List<String>> rows = new ArrayList<>();
    for (Fault fault : Fault.values()) {
      Double share = shares.get(fault.key());
      if (share != null) {
        rows.add(
            List.of(
                fault.key(),
                Html.escaped(fault.description()),
                Html.bar(share, Plot.FLAGGED) + Wording.percent(share)));
      }
    }
    return rows.isEmpty()
        ? ""
        : Html.paragraph(
                "Each kind of fault was planted in copies of retained rows, which were then judged like any other. Where few were caught, real faults of that kind may be among the retained rows.")
            + Html.table(List.of("Fault", "The planted row", "Caught"), rows);
  }
}
