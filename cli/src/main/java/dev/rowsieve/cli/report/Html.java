package dev.rowsieve.cli.report;

import dev.rowsieve.cli.text.Wording;
import java.util.List;

/// The pieces of a page. Every text goes through [#escaped].
final class Html {
  private static final int LONGEST_NAME = 60;

  private Html() {}

  static String escaped(String text) {
    return Wording.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /// A user's name for something, set apart and of bounded length.
  static String name(String text) {
    boolean isLong = text.codePointCount(0, text.length()) > LONGEST_NAME;
    return "<code><bdi>"
        + escaped(isLong ? text.substring(0, text.offsetByCodePoints(0, LONGEST_NAME)) + "…" : text)
        + "</bdi></code>";
  }

  /// Empty if `markup` is.
  static String section(String title, String markup) {
    return markup.isEmpty()
        ? ""
        : "<section><h2>" + escaped(title) + "</h2>" + markup + "</section>\n";
  }

  static String paragraph(String text) {
    return "<p>" + escaped(text) + "</p>";
  }

  /// Side by side where there is room.
  static String grid(String... figures) {
    return "<div class=\"grid\">" + String.join("", figures) + "</div>";
  }

  /// The cells are markup. On a narrow screen each row becomes a block, with the headings as
  /// labels.
  static String table(List<String> headings, List<List<String>> rows) {
    StringBuilder table = new StringBuilder("<table><thead><tr>");
    for (String heading : headings) {
      table.append("<th>").append(escaped(heading)).append("</th>");
    }
    table.append("</tr></thead><tbody>");
    for (List<String> row : rows) {
      table.append("<tr>");
      for (int i = 0; i < row.size(); i++) {
        table
            .append("<td data-label=\"")
            .append(escaped(headings.get(i)))
            .append("\"><div>")
            .append(row.get(i))
            .append("</div></td>");
      }
      table.append("</tr>\n");
    }
    return table.append("</tbody></table>").toString();
  }

  /// A bar that fills this share of its track.
  static String bar(double share, String kind) {
    return "<span class=\"track\"><span class=\""
        + kind
        + "\" style=\"width:"
        + Math.round(100 * share)
        + "%\"></span></span>";
  }
}
