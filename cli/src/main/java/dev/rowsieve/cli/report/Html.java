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

  /// Marks up a name from the user's data as code, and shortens a long one.
  static String name(String text) {
    boolean isLong = text.codePointCount(0, text.length()) > LONGEST_NAME;
    return "<code><bdi>"
        + escaped(isLong ? text.substring(0, text.offsetByCodePoints(0, LONGEST_NAME)) + "…" : text)
        + "</bdi></code>";
  }

  /// Puts `markup` into an element of the style sheet's class `kind`.
  static String element(String tag, String kind, String markup) {
    return "<" + tag + " class=\"" + kind + "\">" + markup + "</" + tag + ">";
  }

  /// Returns nothing if `markup` is empty.
  static String section(String title, String markup) {
    return markup.isEmpty()
        ? ""
        : "<section><h2>" + escaped(title) + "</h2>" + markup + "</section>\n";
  }

  static String paragraph(String text) {
    return "<p>" + escaped(text) + "</p>";
  }

  /// A table that takes the room of two figures in a [#grid].
  static String card(String title, String table) {
    return Html.element("figure", "wide", "<h3>" + title + "</h3>" + table);
  }

  /// Sets the figures side by side where there is room.
  static String grid(String... figures) {
    return element("div", "grid", String.join("", figures));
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
        String label = escaped(headings.get(i));
        table.append("<td data-label=\"" + label + "\"><div>" + row.get(i) + "</div></td>");
      }
      table.append("</tr>\n");
    }
    return table.append("</tbody></table>").toString();
  }

  /// A bar that fills this share of its track.
  static String bar(double share, String kind) {
    String style = "width:" + Math.round(100 * share) + "%";
    return element("span", "track", "<span class=\"" + kind + "\" style=\"" + style + "\"></span>");
  }
}
