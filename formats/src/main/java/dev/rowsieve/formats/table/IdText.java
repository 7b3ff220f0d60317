package dev.rowsieve.formats.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/// How dates and times are written when they identify a row: as in ISO 8601.
public final class IdText {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private IdText() {}

  public static String date(long days) {
    return Math.abs(days) > LocalDate.MAX.toEpochDay() / 2
        ? Long.toString(days)
        : LocalDate.ofEpochDay(days).toString();
  }

  /// `ticks` count from the start of 1970. A count beyond any calendar stays a number.
  public static String timestamp(long ticks, long ticksPerSecond, boolean isUtc) {
    try {
      int nanos =
          (int) (Math.floorMod(ticks, ticksPerSecond) * (NANOS_PER_SECOND / ticksPerSecond));
      LocalDateTime time =
          LocalDateTime.ofEpochSecond(Math.floorDiv(ticks, ticksPerSecond), nanos, ZoneOffset.UTC);
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time) + (isUtc ? "Z" : "");
    } catch (DateTimeException e) {
      return Long.toString(ticks);
    }
  }
}
