package dev.rowsieve.formats.jsonl;

/// Says that a line is not one JSON value. It has no stack trace, since a file may have millions.
final class BrokenLine extends Exception {
  private static final long serialVersionUID = 1;

  private final String finding;

  BrokenLine(String finding) {
    super(finding, null, false, false);
    this.finding = finding;
  }

  String finding() {
    return finding;
  }
}
